// Makes the command line as one file that needs no Node, by default in the checkout's out/.
//
//   executable.mjs [--node PROGRAM OF NODE FOR ANOTHER PLATFORM] [OUTPUT]
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildExecutable, platformOf } from "./lib/executable.mjs";
import { replaceFile } from "./lib/replace-file.mjs";
import { ROOT } from "./lib/root.mjs";
import { withStage } from "./lib/stage.mjs";

await withStage(async (stage) => {
  const { values, positionals } = parseArgs({ options: { node: { type: "string" } }, allowPositionals: true });
  const node = resolve(values.node ?? process.execPath);
  const output = resolve(positionals[0] ?? join(ROOT, "out", platformOf(node) === "win32" ? "simlens.exe" : "simlens"));
  replaceFile(output, readFileSync(await buildExecutable(node, stage)), 0o755);
  console.log(`Wrote ${output}`);
});
