import { build } from "esbuild";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { thirdPartyNotices } from "./notices.mjs";
import { ROOT } from "./root.mjs";

const webviews = readdirSync(join(ROOT, "webview/src"))
  .map((name) => [`webview/${name}`, `webview/src/${name}/main.ts`])
  .filter(([, main]) => existsSync(join(ROOT, main)));

const PROGRAMS = [
  {
    entryPoints: { simlens: "server/src/cli/main.ts", "reader-thread": "server/src/workspace/reader-thread.ts" },
    platform: "node",
    target: "node20",
    // Split, so that a command loads only the code that it uses.
    format: "esm",
    splitting: true,
    chunkNames: "chunks/[name]-[hash]",
    outExtension: { ".js": ".mjs" },
    banner: { js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);' },
  },
  { entryPoints: { extension: "client/src/extension.ts" }, platform: "node", target: "node20", external: ["vscode"] },
  { entryPoints: Object.fromEntries(webviews), target: "es2022" },
];

/** Bundles the command line with its language server, the extension and the webviews. Returns the files' paths. */
export async function bundle(outdir = join(ROOT, "dist")) {
  const common = { absWorkingDir: ROOT, outdir, bundle: true, minify: true, metafile: true, write: false };
  const results = await Promise.all(PROGRAMS.map((program) => build({ ...common, ...program, logLevel: "warning" })));
  const notices = thirdPartyNotices(results.flatMap(({ metafile }) => Object.keys(metafile.inputs)));
  const files = [
    ...results.flatMap(({ outputFiles }) => outputFiles),
    { path: join(outdir, "third-party-notices.txt"), text: notices },
  ];
  // Chunks go first, so that a program started during a build finds all that it imports.
  const isChunk = ({ path }) => dirname(path) === join(outdir, "chunks");
  files.sort((a, b) => isChunk(b) - isChunk(a)).forEach(replaceIfChanged);
  return files.map(({ path }) => path);
}

function replaceIfChanged({ path, text }) {
  if (existsSync(path) && readFileSync(path, "utf8") === text) return;
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  renameSync(draft, path);
}
