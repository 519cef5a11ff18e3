import { once } from "node:events";
import { closeSync, openSync, readdirSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { until } from "../support/editor";
import { simlens, start } from "../support/program";
import { SPEC } from "../support/study";
import {
  COMMAND,
  completeCounts,
  designSpec,
  hangingTask,
  hasEnded,
  recordOf,
  resultFilesOf,
  studyWith,
} from "../support/tasks";

const ARGS = ["run", SPEC, "--jobs", "2", ...COMMAND];
const SMALL = { [SPEC]: designSpec("{ sd: [0.5, 1] }", "min_replicates: 20") };

test("tasks run until each scenario has enough, and a failed one is tried again", async () => {
  const folder = studyWith(`if (sd === 1 && first === 1 && once("failed")) throw new Error("singular")`, SMALL);
  const { code, stderr } = await simlens(ARGS, folder.root);
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringContaining("exit code 1, and is tried again") });
  expect(completeCounts(folder)[1]).toBeGreaterThan(97);
  const { task } = recordOf(folder).find(({ state }) => state === "failed");
  expect(readFileSync(folder.path(`a.run/logs/task-${task}.log`), "utf8")).toMatch(/^\$ [^]*singular[^]*\n\$ /);
  expect(readdirSync(folder.path("a.run")).sort()).toEqual([".unfinished", "logs", "tasks.jsonl"]);
  expect(readdirSync(folder.path("a.run/.unfinished"))).toEqual([]);
});

test("a run keeps out a second one, its tasks end when it is killed, and the next goes on from there", async () => {
  const hangs = `if (first > 20 && once("hangs")) { fs.writeFileSync("pid", process.pid + "\\n"); await hang(); }`;
  const folder = studyWith(hangs, SMALL);
  const child = start(ARGS, folder.root);
  const closed = once(child, "exit");
  onTestFinished(() => void child.kill());
  const pid = await hangingTask(folder);
  expect((await simlens(ARGS, folder.root)).stderr).toContain(`already being run, by process ${child.pid}`);
  child.kill();
  await closed;
  await hasEnded(pid);

  const before = resultFilesOf(folder);
  expect((await simlens(ARGS, folder.root)).code).toBe(0);
  expect(resultFilesOf(folder)).toEqual(expect.arrayContaining(before));
  expect(completeCounts(folder)[1]).toBeGreaterThan(97);
});

test.skipIf(!process.env.SIMLENS_TEST_WINE)("results on another drive are moved there", async () => {
  const folder = studyWith("", SMALL);
  const out = `D:\\simlens-${process.pid}`;
  folder.write(SPEC, SMALL[SPEC].replace("out/", `${out}\\`));
  expect((await simlens(ARGS.toSpliced(2, 0, "--max", "20"), folder.root)).stdout).toContain("Stopped at --max 20");
  expect(readdirSync(out).sort()).toEqual(
    recordOf(folder)
      .filter(({ state }) => state === "done")
      .map(({ task }) => `task-${task}.csv`)
      .sort(),
  );
});

/** This flag of libuv opens a file without sharing it. */
const EXCLUSIVE = 0x10000000;

test("a file that another program holds is moved once it is free, and a leftover is passed over", async () => {
  const waits = `fs.appendFileSync(output, rows.splice(0).join(""));
    fs.writeFileSync("pid", process.pid + "\\n");
    while (!fs.existsSync("go")) await new Promise((go) => setTimeout(go, 5));
    return`;
  const leftover = "a.run/.unfinished/task-9-try-1-task-9.csv";
  const folder = studyWith(waits, { [SPEC]: designSpec("{ sd: 1 }"), [leftover]: "" });
  const held = openSync(folder.path(leftover), EXCLUSIVE);
  onTestFinished(() => closeSync(held));
  const ending = simlens(["run", SPEC, "--max", "5", ...COMMAND], folder.root);
  await hangingTask(folder);
  const output = openSync(folder.path("a.run/.unfinished/task-1-try-1-task-1.csv"), EXCLUSIVE);
  folder.write("go", "");
  // The folder is made just before the first try at the move.
  await until(() => expect(readdirSync(folder.path("out"))).toEqual([]));
  closeSync(output);
  expect(await ending).toMatchObject({ code: 1, stdout: expect.stringContaining("Stopped at --max 5") });
  expect(completeCounts(folder)).toEqual({ 1: 5 });
});

test.each([
  ["[con, treat]", 'cannot be named "con"'],
  ['["etc.", b]', 'cannot be named "etc."'],
  ['["1:2"]', 'cannot be named "1:2"'],
  ["[A, a]", '"out/A" and "out/a", which differ only in letter case'],
])("the levels %s are refused as names of folders, before anything runs", async (levels, message) => {
  const folder = studyWith("", { [SPEC]: designSpec(`{ sd: ${levels} }`).replace("out/", "out/{sd}/") });
  expect(await simlens(ARGS, folder.root)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(recordOf(folder)).toEqual([]);
});
