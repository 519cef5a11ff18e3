import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { folderWith } from "../support/folder";
import { simlens } from "../support/program";
import { spec, SPEC } from "../support/study";
import { COMMAND, completeCounts, designSpec, recordOf, resultFilesOf, rowsOf, studyWith } from "../support/tasks";

const run = (folder, ...flags) => simlens(["run", SPEC, ...flags, ...COMMAND], folder.root);

test("each scenario gets what it needs and little more", async () => {
  const folder = studyWith();
  const { code, stdout } = await run(folder, "--jobs", "2");
  expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringMatching(/Enough: all 3 targets are met\.\n$/) });
  const counts = completeCounts(folder);
  for (const sd of [1, 2, 4]) {
    expect(counts[sd]).toBeGreaterThanOrEqual(98 * sd ** 2);
    expect(counts[sd]).toBeLessThanOrEqual(130 * sd ** 2);
  }
  expect(readdirSync(folder.path("a.run/.unfinished"))).toEqual([]);
});

test("the record names each task's scenario, numbers, seed, time and exit code", async () => {
  const folder = studyWith("", { [SPEC]: designSpec("{ sd: 0.5 }") });
  await run(folder);
  const done = recordOf(folder).filter(({ state }) => state === "done");
  expect(done.map(({ output }) => output).sort()).toEqual(resultFilesOf(folder).map((name) => `out/${name}`));
  for (const { output, first, count, seed, ...rest } of done) {
    const rows = rowsOf(folder).filter(({ file }) => output === `out/${file}`);
    expect([rows[0].rep, rows.length, rows[0].seed]).toEqual([first, count, seed]);
    expect(rest).toMatchObject({ scenario: { sd: "0.5" }, exitCode: 0, seconds: expect.any(Number) });
  }
});

test("no more than --jobs tasks run at once, and a batch ends before the next begins", async () => {
  const folder = studyWith("", { [SPEC]: designSpec("{ sd: 4 }") });
  await run(folder, "--jobs", "3");
  const underWay = new Set();
  let most = 0;
  for (const { state, task, first } of recordOf(folder)) {
    if (state === "started" && first === 101) expect(underWay.size).toBe(0);
    if (state === "started") most = Math.max(most, underWay.add(task).size);
    else underWay.delete(task);
  }
  expect(most).toBe(3);
});

test("a failed task is tried again with its seed, and leaves no half file", async () => {
  const folder = studyWith(`if (sd === 2 && first === 1 && once("failed")) process.exit(3)`);
  const { code, stderr } = await run(folder, "--jobs", "2");
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringContaining("exit code 3, and is tried again") });
  const { task, seed } = recordOf(folder).find(({ state }) => state === "failed");
  expect(recordOf(folder).findLast((line) => line.task === task)).toMatchObject({ state: "done", attempt: 2, seed });
  expect(Object.keys(completeCounts(folder))).toEqual(["1", "2", "4"]);
});

test("a scenario that keeps failing is given up while the others go on, and is taken up again later", async () => {
  const folder = studyWith(`if (sd === 2 && first === 1 && !fs.existsSync("mended")) throw new Error("singular")`);
  const { code, stdout } = await run(folder, "--jobs", "2");
  expect(code).toBe(2);
  const [, log] = /Stopped: in sd = 2, task \d+ was tried 3 times .* exit code 1\. Its log is (\S+)\.\n$/.exec(stdout)!;
  expect(readFileSync(folder.path(log), "utf8")).toContain("singular");
  expect(rowsOf(folder).filter(({ sd }) => sd === 4).length).toBeGreaterThan(1560);
  const seeds = recordOf(folder).flatMap(({ state, seed }) => (state === "failed" ? seed : []));
  expect(seeds).toEqual([seeds[0], seeds[0], seeds[0]]);

  folder.write("mended", "");
  expect((await run(folder)).code).toBe(0);
  expect(completeCounts(folder)[2]).toBeGreaterThan(390);
  expect(rowsOf(folder).find(({ sd, rep }) => sd === 2 && rep === 1)?.seed).toBe(seeds[0]);
});

test("the methods paragraph says that stopping was adaptive, while the tasks' files are the results", async () => {
  const folder = studyWith(`if (sd === 2 && first === 1) process.exit(1)`);
  await run(folder, "--max", "50");
  const report = async () => (await simlens(["report", SPEC], folder.root)).stdout;
  const { count } = recordOf(folder).find(({ state }) => state === "failed");
  expect(await report()).toContain("Stopping was adaptive: replicates were added to each scenario in batches");
  expect(await report()).toContain(`The results lack ${count} replicates whose tasks failed`);
  folder.remove("out");
  folder.write("out/mine.csv", "rep,sd,b\n1,1,0.5\n2,1,0.7\n");
  expect(await report()).toMatch(/^(?![^]*adaptive)[^]*We analysed 2 replicates/);
});

test("--max holds for each scenario", async () => {
  const folder = studyWith();
  const { code, stdout } = await run(folder, "--max", "300", "--jobs", "2");
  expect({ code, stdout }).toEqual({ code: 1, stdout: expect.stringContaining("Stopped at --max 300.") });
  expect(completeCounts(folder)).toMatchObject({ 2: 300, 4: 300 });
});

test("numbers and seeds go on after results that have no record", async () => {
  const folder = studyWith();
  await run(folder, "--max", "50");
  folder.remove("a.run");
  expect((await run(folder, "--max", "80")).code).toBe(1);
  expect(completeCounts(folder)).toEqual({ 1: 80, 2: 80, 4: 80 });
});

test("deleting the results begins the study again", async () => {
  const folder = studyWith();
  await run(folder, "--max", "50");
  folder.remove("out");
  await run(folder, "--max", "20");
  await run(folder, "--max", "30");
  expect(completeCounts(folder)).toEqual({ 1: 30, 2: 30, 4: 30 });
});

test("a target across scenarios takes each of them to one R", async () => {
  // The mean of two means has a variance of (1 + 9) / 4R, so R = 1,000.
  const across = designSpec("{ sd: [1, 3] }").replace("target: 0.1", "target: 0.05, across: sd");
  const folder = studyWith("", { [SPEC]: across });
  expect((await run(folder, "--jobs", "2")).code).toBe(0);
  const counts = completeCounts(folder);
  expect(counts[1]).toBe(counts[3]);
  expect(counts[1]).toBeGreaterThan(980);
  expect(counts[1]).toBeLessThan(1300);
});

test("without a design, --jobs runs every scenario in each task", async () => {
  const folder = studyWith("", { [SPEC]: spec({ target: "0.1" }) });
  const { code } = await simlens(["run", SPEC, "--jobs", "2", ...COMMAND.with(3, "2")], folder.root);
  expect(code).toBe(0);
  expect(completeCounts(folder)[2]).toBeGreaterThan(390);
});

test("levels reach the command as plain arguments, and as JSON", async () => {
  const levels = ["a b; touch x", "$(touch x) `touch x`", `it's "so"`, "{seed}", "--help", "β"];
  const script = `
    const { SIMLENS_OUTPUT, SIMLENS_SCENARIO, SIMLENS_FIRST } = process.env, { k, n } = JSON.parse(SIMLENS_SCENARIO);
    if (process.argv[2] !== "k=" + k || process.argv[3] !== "{other}" || n !== 5) process.exit(1);
    require("fs").writeFileSync(SIMLENS_OUTPUT, JSON.stringify({ k, n, b: Number(SIMLENS_FIRST) }) + "\\n");`;
  const folder = folderWith({
    [SPEC]: `results: "*.jsonl"\ncolumns: { scenario: [k, n], estimate: b }\nmeasures: { mean: { target: 1 } }\ndesign: { n: 5, k: ${JSON.stringify(levels)} }`,
    "s.cjs": script,
  });
  await simlens(["run", SPEC, "--max", "1", "--", process.execPath, "s.cjs", "k={k}", "{other}"], folder.root);
  const { results } = JSON.parse((await simlens(["check", SPEC, "--format", "json"], folder.root)).stdout);
  expect(results.map(({ cell }) => cell.k)).toEqual(levels);
  expect(existsSync(folder.path("x"))).toBe(false);
});

describe("--dry-run", () => {
  test("prints the first commands, and writes nothing", async () => {
    const folder = studyWith();
    const { code, stdout } = await run(folder, "--dry-run", "--slurm");
    expect(code).toBe(0);
    for (const sd of [1, 2, 4]) expect(stdout).toMatch(new RegExp(`simulate.cjs ${sd} 1 10 \\d+ .+\\.csv'?\n`));
    expect(readdirSync(folder.root).sort()).toEqual([SPEC, "simulate.cjs"]);
  });

  test("prints the first batch of a run that has no tasks", async () => {
    const { stdout } = await simlens(["run", SPEC, "--dry-run", "--", "R", "{n}"], folderWith({ [SPEC]: spec() }).root);
    const variables =
      process.platform === "win32"
        ? "$env:SIMLENS_FIRST='1'; $env:SIMLENS_COUNT='100'; &"
        : "SIMLENS_FIRST=1 SIMLENS_COUNT=100";
    expect(stdout).toBe(`${variables} R '{n}'\n`);
  });
});

test.each([
  ["a command that cannot start", {}, ["--", "no such program"], /cannot be started: .*no shell/],
  ["a command that writes no output", {}, ["--", process.execPath, "-e", "0"], /did not write the file \{output\}/],
  ["rows of another scenario", {}, COMMAND.with(3, "9"), /added no usable rows.*scenario's levels/],
  ["results with no wildcard", { [SPEC]: designSpec().replace("*", "all") }, COMMAND, /Add a pattern with a \*/],
  [
    "a level without a design",
    { [SPEC]: designSpec().replace(/design.*/, "") },
    ["--jobs=1", ...COMMAND],
    /\{sd\} needs/,
  ],
  ["a damaged record", { "a.run/tasks.jsonl": "{}\n" }, COMMAND, /Line 1 of .*tasks\.jsonl is damaged/],
  ["an option that hides the jobs", {}, ["--sbatch=-M other", "--dry-run", ...COMMAND], /SLURM_CLUSTERS/],
  ["no number of jobs", {}, ["--jobs", "0", ...COMMAND], /whole number of tasks/],
])("refuses %s", async (_, files, args, message) => {
  const { code, stdout, stderr } = await simlens(["run", SPEC, ...args], studyWith("", files).root);
  expect({ code, text: stdout + stderr }).toEqual({ code: 2, text: expect.stringMatching(message) });
});
