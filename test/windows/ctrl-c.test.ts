import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith } from "../support/folder";
import { simlens } from "../support/program";
import { spec, SPEC } from "../support/study";
import { COMMAND, completeCounts, designSpec, hangingTask, hasEnded, recordOf, studyWith } from "../support/tasks";
import { startInConsole } from "./support/console";

const inConsole = test.skipIf(!process.env.SIMLENS_TEST_WINE);
const INTERRUPTED = { code: 2, stdout: expect.stringContaining("interrupted by SIGINT") };
const hangs = (onCtrlC: string) => `
  process.on("SIGINT", () => { ${onCtrlC} });
  fs.writeFileSync("pid", process.pid + "\\n");
  await new Promise(() => setInterval(() => {}, 1000));`;
const TIDIES_UP = `setTimeout(() => { fs.writeFileSync("tidied", ""); process.exit(0); }, 300)`;

inConsole("Ctrl-C lets a batch finish in its own way, and runs no further one", async () => {
  const folder = folderWith({ [SPEC]: spec(), "s.mjs": `import fs from "node:fs"; ${hangs(TIDIES_UP)}` });
  const run = startInConsole(["run", SPEC, "node", "s.mjs"], folder);
  await hangingTask(folder);
  expect(await run.typeCtrlC()).toEqual(INTERRUPTED);
  expect(existsSync(folder.path("tidied"))).toBe(true);
});

for (const [what, onCtrlC] of [
  ["tidies up", TIDIES_UP],
  ["exits with 0 at once", "process.exit(0)"],
  ["ignores it", ""],
]) {
  inConsole(`after Ctrl-C, a task that ${what} has ended, leaves no half file, and is run again`, async () => {
    const folder = studyWith(`if (once("hangs")) { ${hangs(onCtrlC)} }`, { [SPEC]: designSpec("{ sd: 1 }") });
    const args = ["run", SPEC, "--max", "10", ...COMMAND];
    const run = startInConsole(args, folder);
    const pid = await hangingTask(folder);
    expect(await run.typeCtrlC()).toEqual(INTERRUPTED);
    await hasEnded(pid);
    expect(existsSync(folder.path("tidied"))).toBe(onCtrlC === TIDIES_UP);
    expect(recordOf(folder).map(({ state }) => state)).toEqual(["started"]);

    await simlens(args, folder.root);
    expect(completeCounts(folder)).toEqual({ 1: 10 });
  });
}
