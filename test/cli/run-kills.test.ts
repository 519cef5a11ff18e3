import { once } from "node:events";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { random } from "../support/analysis";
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
/** One task writes half its file and then hangs. It exits with 0 when it is told to stop. */
const HANGS_ONCE = `if (first > 100 && once("hangs")) {
  process.on("SIGTERM", () => process.exit(0));
  fs.writeFileSync("pid", process.pid + "\\n");
  await hang();
}`;

function started(folder) {
  const child = start(ARGS, folder.root);
  onTestFinished(() => void child.kill("SIGKILL"));
  child.stderr.resume();
  const ended = Promise.all([text(child.stdout), once(child, "close")]).then(([stdout, [code]]) => ({ stdout, code }));
  return { child, ended };
}

describe.skipIf(process.platform === "win32")("a run that is cut short", () => {
  test.each(["SIGINT", "SIGKILL"])("by %s ends its tasks, and the next goes on from there", async (signal) => {
    const folder = studyWith(HANGS_ONCE);
    const { child, ended } = started(folder);
    const pid = await hangingTask(folder);
    child.kill(signal);
    const { code, stdout } = await ended;
    if (signal === "SIGINT")
      expect({ code, stdout }).toEqual({ code: 2, stdout: expect.stringContaining("by SIGINT") });
    await hasEnded(pid);

    const before = resultFilesOf(folder);
    expect((await simlens(ARGS, folder.root)).code).toBe(0);
    expect(resultFilesOf(folder)).toEqual(expect.arrayContaining(before));
    expect(Object.keys(completeCounts(folder))).toEqual(["1", "2", "4"]);
  });

  test("keeps a task that finished while Simlens could not hear of it", async () => {
    const waits = `if (once("waits")) {
      fs.writeFileSync("pid", process.pid + "\\n");
      await new Promise((go) => { const poll = setInterval(() => fs.existsSync("go") && go(clearInterval(poll)), 5); });
    }
    fs.appendFileSync("ran", seed + "\\n")`;
    const folder = studyWith(waits, { [SPEC]: designSpec("{ sd: 0.5 }", "min_replicates: 1") });
    const { child, ended } = started(folder);
    const pid = await hangingTask(folder);
    child.kill("SIGSTOP");
    folder.write("go", "");
    await hasEnded(pid);
    child.kill("SIGKILL");
    await ended;
    await until(() => expect(readFileSync(folder.path("a.run/.unfinished/task-1-try-1.exit"), "utf8")).toMatch(/\n$/));

    expect((await simlens(ARGS, folder.root)).code).toBe(0);
    const seeds = readFileSync(folder.path("ran"), "utf8").trim().split("\n");
    expect(seeds).toHaveLength(resultFilesOf(folder).length);
    completeCounts(folder);
  });

  test.each([1, 2, 3])("at random points, with tasks killed too, ends complete (seed %i)", async (seed) => {
    // A third of the tasks are killed once, half way through their file.
    const folder = studyWith(
      `if (seed % 3 === ${seed % 3} && once("killed-" + seed)) process.kill(process.pid, "SIGKILL")`,
    );
    const { uniform } = random(seed);
    for (let kills = 0; kills < 4; kills++) {
      const lines = recordOf(folder).length + Math.ceil(uniform() * 8);
      const { child, ended } = started(folder);
      await until(() => expect(recordOf(folder).length >= lines || child.exitCode !== null).toBe(true));
      child.kill(uniform() < 0.75 ? "SIGKILL" : "SIGINT");
      await ended;
    }
    // A crash can also leave half a line.
    folder.append("a.run/tasks.jsonl", '{"task":9,"att');

    expect(await simlens(ARGS, folder.root)).toMatchObject({ code: 0, stdout: expect.stringContaining("Enough") });
    expect(Object.keys(completeCounts(folder))).toEqual(["1", "2", "4"]);
    const done = recordOf(folder).filter(({ state }) => state === "done");
    expect(done.map(({ output }) => output).sort()).toEqual(resultFilesOf(folder).map((name) => `out/${name}`));
  });

  test("keeps out a second run until it has ended", async () => {
    const folder = studyWith(HANGS_ONCE);
    const { child, ended } = started(folder);
    await hangingTask(folder);
    expect(await simlens(ARGS, folder.root)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(`already being run, by process ${child.pid}`),
    });
    expect(child.exitCode).toBeNull();
    child.kill("SIGTERM");
    expect((await ended).code).toBe(2);
  });
});
