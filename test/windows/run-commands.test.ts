// Which commands start, and what they are given.
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith } from "../support/folder";
import { simlens } from "../support/program";
import { spec, SPEC } from "../support/study";

const batchFile = (args: string) => `@echo off\r\nnode "%~dp0..\\s.cjs" ${args}\r\n`;
/** Writes the level as it came in the first argument. */
const SCRIPT = `require("fs").writeFileSync(process.env.SIMLENS_OUTPUT, JSON.stringify({ k: process.argv[2], b: 1 }) + "\\n");`;
const PLAIN = ["a b", "a&echo x>x", "a|b", "a^b", "(a)<b>,;=", "!OS!", "a\\", "β"];
const UNFIT_FOR_BATCH_FILE = ["50%", "%OS%", 'a"&echo x>x', "a\nb"];

async function runLevels(levels: string[], ...command: string[]) {
  const folder = folderWith({
    [SPEC]: `results: "*.jsonl"\ncolumns: { scenario: k, estimate: b }\nmeasures: { mean: { target: 1 } }\ndesign: { k: ${JSON.stringify(levels)} }`,
    "s.cjs": SCRIPT,
    "my tools/all.bat": batchFile("%*"),
    "my tools/first.cmd": batchFile('"%~1"'),
  });
  const ending = await simlens(["run", SPEC, "--max", "1", "--jobs", "2", ...command, "{k}"], folder.root);
  expect(existsSync(folder.path("x"))).toBe(false);
  const paths = levels.map((_, i) => folder.path(`task-${i + 1}.jsonl`)).filter(existsSync);
  return { ...ending, received: paths.map((path) => JSON.parse(readFileSync(path, "utf8")).k) };
}

test.each(["my tools\\all.bat", "my tools/first"])("%s gets each level as text", async (program) => {
  expect(await runLevels(PLAIN, program)).toMatchObject({ received: PLAIN });
});

test.each(UNFIT_FOR_BATCH_FILE)("a batch file is not started with the level %j", async (level) => {
  expect(await runLevels([level], "my tools\\all.bat")).toMatchObject({
    code: 2,
    stdout: expect.stringContaining(`cannot safely be given %, " or a line break, as in ${JSON.stringify(level)}`),
    received: [],
  });
});

test("a program gets those levels too", async () => {
  const levels = [...UNFIT_FOR_BATCH_FILE, "a&b|c^d e"];
  expect(await runLevels(levels, "node", "s.cjs")).toMatchObject({ received: levels });
});

test("a batch file runs batches, with options of its own and no --", async () => {
  const folder = folderWith({
    [SPEC]: spec({ target: "0.04" }),
    "out/1.csv": "rep,b\n",
    "tools/go.cmd": batchFile("%*"),
    "s.cjs": `
      if (process.argv.slice(2).join() !== "--seed,1") process.exit(3);
      const first = Number(process.env.SIMLENS_FIRST), count = Number(process.env.SIMLENS_COUNT);
      for (let r = first; r < first + count; r++) require("fs").appendFileSync("out/1.csv", r + "," + Math.sin(r * r) + "\\n");`,
  });
  const run = (seed: string) => simlens(["run", SPEC, "tools\\go.cmd", "--seed", seed], folder.root);
  expect(await run("2")).toMatchObject({ code: 2, stdout: expect.stringContaining("failed with exit code 3") });
  expect(await run("1")).toMatchObject({ code: 0, stderr: expect.stringContaining("batch 2") });
});

test.each([
  [["C:\\Program Files\\R\\bin\\Rscript.exe", "s.R"], "no such program (check its path)"],
  [["--jobs", "1", "C:\\Program Files\\R\\go.bat"], "no such program (check its path)"],
  [["my", "tools\\go"], 'put quotes round a path that has a space: "my tools\\go"'],
  [["node R\\s.cjs"], "no shell is used"],
  [["s.R"], "put the program that runs it first"],
])("%j gets its hint", async (words, hint) => {
  const { root } = folderWith({ [SPEC]: spec(), "my tools/go.bat": "", "s.R": "" });
  expect(await simlens(["run", SPEC, ...words], root)).toMatchObject({
    code: 2,
    stdout: expect.stringContaining(hint),
  });
});
