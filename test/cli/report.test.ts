import { existsSync, linkSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { TWO_METHODS, TWO_METHODS_SPEC } from "../support/analysis";
import { CAN_SYMLINK, folderWith } from "../support/folder";
import { simlens } from "../support/program";
import { SPEC } from "../support/study";

const SCRIPT = "script: { file: sim.R, variable: nsim }";
const TEXT = `results: out/*.csv\n${TWO_METHODS_SPEC}${SCRIPT}\nmeasures: { bias: { target: 0.01 } }\n`;
const FILES = { [SPEC]: TEXT, "out/r.csv": TWO_METHODS, "sim.R": "nsim <- 8\n" };

function study(files = {}) {
  const folder = folderWith({ ...FILES, ...files });
  return {
    ...folder,
    read: (name: string) => readFileSync(folder.path(name), "utf8"),
    report: (...args: string[]) => simlens(["report", SPEC, ...args], folder.root),
  };
}

// In R, method A's bias is 0.02625 with an MCE of 0.08664.
test("it prints Markdown, warns on standard error, and exits with 0 though a target is missed", async () => {
  const { stdout, stderr, code } = await study().report("--digits", "2");
  expect(stdout).toMatch(/^# [^]*\| Bias +\| 0\.026 \(0\.087\)† \|/);
  expect(stderr).toContain("[too-few-replicates]");
  expect(code).toBe(0);
});

test("--measures and --intervals choose what the tables hold", async () => {
  const { report } = study({ [SPEC]: TEXT.replace("measures: {", 'measures: { mean: , "a, b": { of: mse },') });
  const { stdout } = await report("--measures", "a, b", "--measures", "bias,mean", "--intervals");
  expect(stdout).toMatch(/\| a, b .*\n\| Bias +\| +0\.03 \(-0\.14, 0\.20\)†.*\n\| Mean /);
  const refused = await report("--measures", "bias,power");
  expect(refused).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining('no measure "power"') });
});

test("the format follows the output's ending, and a file is replaced only with --force", async () => {
  const { report, read } = study({ "t.tex": "mine" });
  expect(await report("--output", "t.tex")).toMatchObject({ code: 2, stderr: expect.stringContaining("--force") });
  expect(read("t.tex")).toBe("mine");
  expect(await report("--output", "t.tex", "--force")).toMatchObject({ code: 0, stdout: "" });
  expect(read("t.tex")).toContain("\\toprule");
  expect(await report("--output", "t.txt")).toMatchObject({ code: 2, stderr: expect.stringContaining("--format") });
});

test("even --force leaves the study's own files alone, and adds none to its results", async () => {
  const { report, read, path } = study();
  if (CAN_SYMLINK) symlinkSync(path("out/r.csv"), path("soft.csv"));
  linkSync(path("out/r.csv"), path("hard.csv"));
  for (const output of [...Object.keys(FILES), ...(CAN_SYMLINK ? ["soft.csv"] : []), "hard.csv", "out/new.csv"]) {
    const outcome = await report("--format", "csv", "--output", output, "--force");
    expect(outcome).toMatchObject({ code: 2, stderr: expect.stringContaining("Choose another name or folder") });
  }
  for (const [name, text] of Object.entries(FILES)) expect(read(name)).toBe(text);
  expect(existsSync(path("out/new.csv"))).toBe(false);
});

test.each([
  [{ "out/s.csv": "rep,method\n1,A\n" }, "[unknown-column]"],
  [{ "out/r.csv": "rep,method,b,se\n" }, "There are no results to report yet."],
])("a broken or empty study gives no report", async (files, message) => {
  const { report, path } = study(files);
  expect(await report("--output", "t.md")).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(existsSync(path("t.md"))).toBe(false);
});
