// Remakes the pictures in docs/images from the packaged extension in a real VS Code.
// It drives the editor with the tests' page objects, which are TypeScript, so it compiles scripts/screenshots.ts first.
import { build } from "esbuild";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./lib/root.mjs";

const outfile = join(ROOT, ".cache/screenshots.mjs");
await build({
  entryPoints: [join(ROOT, "scripts/screenshots.ts")],
  outfile,
  bundle: true,
  platform: "node",
  format: "esm",
  packages: "external",
  external: [join(ROOT, "scripts/lib/*")],
});
await import(pathToFileURL(outfile).href);
