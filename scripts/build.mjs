import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { bundle } from "./lib/bundle.mjs";
import { ROOT } from "./lib/root.mjs";

await bundle();
execFileSync(process.execPath, [join(ROOT, "scripts/lib/warm-up.mjs"), join(ROOT, "dist/simlens.js")], {
  stdio: ["ignore", "ignore", "inherit"],
});
