// Builds into dist/. Chunks of earlier builds stay, since a running server may still load them, unless --prune is given.
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "./lib/bundle.mjs";
import { ROOT } from "./lib/root.mjs";

const built = new Set(await bundle());

if (process.argv.includes("--prune")) {
  for (const entry of readdirSync(join(ROOT, "dist"), { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile() && !built.has(path)) rmSync(path);
  }
}
