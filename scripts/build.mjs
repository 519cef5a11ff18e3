// Bundles the three programs: the command line with its language server, the extension, and the webviews.
import { build } from "esbuild";
import { existsSync, rmSync } from "node:fs";

const common = { bundle: true, minify: true, outdir: "dist", logLevel: "warning" };

const bundles = [
  {
    entryPoints: { simlens: "server/src/cli/main.ts" },
    platform: "node",
    target: "node20",
    // Split, so that a command loads only the code that it uses.
    format: "esm",
    splitting: true,
    chunkNames: "chunks/[name]-[hash]",
    outExtension: { ".js": ".mjs" },
    banner: { js: 'import{createRequire as __require}from"node:module";const require=__require(import.meta.url);' },
  },
  { entryPoints: { extension: "client/src/extension.ts" }, platform: "node", target: "node20", external: ["vscode"] },
  { entryPoints: { "webview/convergence": "webview/src/convergence/main.ts" }, target: "es2022" },
];

rmSync("dist", { recursive: true, force: true });
await Promise.all(
  bundles
    .filter((bundle) => Object.values(bundle.entryPoints).every(existsSync))
    .map((bundle) => build({ ...common, ...bundle })),
);
