import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { version } from "../../package.json";
import { ROOT } from "../../scripts/lib/root.mjs";
import { folderWith } from "../support/folder";
import { SPEC } from "../support/study";
import { COMMAND, completeCounts, studyWith } from "../support/tasks";

const SCRIPT = join(ROOT, "scripts/executable.mjs");
const WINE = join(ROOT, "scripts/with-wine.sh");
const MEAN_SPEC = "results: r.csv\ncolumns: { replicate: rep, estimate: b }\nmeasures: { mean: }\n";

const folder = mkdtempSync(join(tmpdir(), "simlens alone é-"));
const executable = join(folder, process.platform === "win32" ? "simlens.exe" : "simlens");
beforeAll(() => void execFileSync(process.execPath, [SCRIPT, executable]));
afterAll(() => rmSync(folder, { recursive: true }));

/** The PATH holds the executable and nothing else. */
const simlens = (args: string[], cwd = folder, env = {}) =>
  spawnSync("simlens", args, { cwd, env: { PATH: folder, ...env }, encoding: "utf8" });

test("it gives its version, and no warning of Node's", () => {
  expect(simlens(["--version"])).toMatchObject({ status: 0, stdout: `${version}\n`, stderr: "" });
});

test("check reads a large file with the second thread", () => {
  const rows = Array.from({ length: 320_000 }, (_, i) => `${i + 1},${i + 1},${"x".repeat(220)}\n`);
  const { root } = folderWith({ [SPEC]: MEAN_SPEC, "r.csv": `rep,b,note\n${rows.join("")}` });
  const { stdout, stderr } = simlens(["check", SPEC, "--format", "json"], root, { NODE_DEBUG: "simlens" });
  expect(stderr).toContain("second thread");
  // The numbers from 1 to n have variance n (n + 1) / 12.
  expect(JSON.parse(stdout).results).toMatchObject([
    { runs: 320_000, value: expect.closeTo(160_000.5, 6), mce: expect.closeTo(Math.sqrt(320_001 / 12), 6) },
  ]);
});

test("run starts its tasks through the supervisor, and plot draws their results", () => {
  const study = studyWith();
  expect(simlens(["run", SPEC, "--jobs", "2", ...COMMAND], study.root)).toMatchObject({ status: 0 });
  expect(Object.keys(completeCounts(study))).toEqual(["1", "2", "4"]);

  expect(simlens(["plot", SPEC, "histogram", "--output", "a.pdf"], study.root)).toMatchObject({ status: 0 });
  expect(readFileSync(study.path("a.pdf"), "latin1")).toMatch(/^%PDF-/);
});

test("it carries the licences of Simlens, of the libraries and of Node", () => {
  const { stdout } = simlens(["licences"]);
  expect(stdout).toContain(readFileSync(join(ROOT, "LICENSE"), "utf8"));
  expect(stdout).toMatch(/^commander [\d.]+ \(MIT\)$/m);
  expect(stdout).toContain(`Node.js ${process.version}\n\nNode.js is licensed`);
});

test("a program that is not this version of Node is refused", () => {
  const { path } = folderWith({ node: "another program" });
  const { status, stderr } = spawnSync(process.execPath, [SCRIPT, "--node", path("node"), path("simlens")]);
  expect([status, existsSync(path("simlens"))]).toEqual([1, false]);
  expect(String(stderr)).toContain(`is not the program of Node ${process.version}`);
});

const wineNode = process.platform === "linux" ? spawnSync(WINE, ["--version"], { encoding: "utf8" }).stdout.trim() : "";

// Only the Node that builds the executable can be injected.
test.skipIf(wineNode !== process.version)("one that is built here for Windows runs under Wine", () => {
  const { root, path } = folderWith({ [SPEC]: MEAN_SPEC, "r.csv": "rep,b\n1,1\n2,2\n3,6\n" });
  const onWindows = (script: string) => execFileSync(WINE, ["-p", script], { cwd: root, encoding: "utf8" });
  onWindows('fs.copyFileSync(process.execPath, "node.exe")');
  execFileSync(process.execPath, [SCRIPT, "--node", path("node.exe"), path("simlens.exe")]);
  const json = onWindows(`String(child_process.execFileSync("simlens.exe", ["check", "${SPEC}", "--format", "json"]))`);
  expect(JSON.parse(json).results).toMatchObject([{ value: expect.closeTo(3, 12) }]);
});
