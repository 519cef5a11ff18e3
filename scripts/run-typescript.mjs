// Runs a script that is written in TypeScript: run-typescript.mjs SCRIPT [ARGUMENT]...
import { build } from "esbuild";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./lib/root.mjs";

const [script] = process.argv.splice(2, 1);
const outfile = join(ROOT, ".cache", `${script.replace(/\W/g, "-")}.mjs`);
await build({
  entryPoints: [join(ROOT, script)],
  outfile,
  bundle: true,
  platform: "node",
  format: "esm",
  packages: "external",
  banner: {
    js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
  },
  // These find the checkout from where they are, so they stay there.
  external: [join(ROOT, "scripts/lib/*")],
});
await import(pathToFileURL(outfile).href);
