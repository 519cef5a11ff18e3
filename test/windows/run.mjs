// Runs the tests of this folder on the Windows build of Node: directly on Windows, and under Wine elsewhere.
//
//   run.mjs [PART OF A FILE'S NAME]... [--test-name-pattern=PATTERN]
//
// Vitest needs native programs of the platform that installed it. So the tests are bundled, and Node's runner runs them.
import { build } from "esbuild";
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/lib/root.mjs";

const FOLDER = join(ROOT, "test/windows");
const VITEST = join(FOLDER, "support/vitest.ts");
/** This is as deep as test/support, which finds the checkout from where it is. */
const BUNDLES = ".cache/windows";

const options = process.argv.slice(2).filter((argument) => argument.startsWith("--"));
const filters = process.argv.slice(2).filter((argument) => !options.includes(argument));
const files = readdirSync(FOLDER)
  .filter((name) => name.endsWith(".test.ts"))
  .filter((name) => filters.length === 0 || filters.some((filter) => `test/windows/${name}`.includes(filter)));
if (files.length === 0) {
  console.error(`No file of test/windows matches ${filters.join(" or ")}.`);
  process.exit(1);
}

await import("../../scripts/build.mjs");
await build({
  entryPoints: files.map((name) => join(FOLDER, name)),
  outdir: join(ROOT, BUNDLES),
  outExtension: { ".js": ".mjs" },
  bundle: true,
  platform: "node",
  format: "esm",
  sourcemap: "inline",
  sourcesContent: false,
  alias: { vitest: VITEST },
  // Even a file that imports nothing must fail for running no test.
  inject: [VITEST],
  banner: {
    js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
  },
});

const node = process.platform === "win32" ? process.execPath : join(ROOT, "scripts/with-wine.sh");
const bundles = files.map((name) => `${BUNDLES}/${name.replace(/ts$/, "mjs")}`);
const { status, error } = spawnSync(
  node,
  ["--enable-source-maps", "--test", "--test-force-exit", "--test-reporter=spec", ...options, ...bundles],
  { cwd: ROOT, stdio: "inherit" },
);
if (error) throw error;
process.exit(status ?? 1);
