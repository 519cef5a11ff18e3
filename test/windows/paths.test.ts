import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { editorOn, readyAt, until } from "../support/editor";
import { folderWith, type Files } from "../support/folder";
import { simlens } from "../support/program";
import { csv, rows, spec, SPEC } from "../support/study";

const JOBS = { "Results/job1.csv": csv(10), "Results/Job2.CSV": csv(20, 11) };

async function check(files: Files) {
  const { stdout } = await simlens(["check", SPEC, "--format", "json"], folderWith(files).root);
  return JSON.parse(stdout);
}

test.each([
  "results\\*.csv",
  "RES*\\JOB?.csv",
  "'**\\job[0-9].{csv,CSV}'",
  "[results\\*.csv, RESULTS/*.CSV, results/job2.csv]",
])("%s finds each file once, in any letter case", async (results) => {
  expect((await check({ ...JOBS, [SPEC]: spec({ results }) })).results).toMatchObject([{ runs: 30 }]);
});

test("the design's table is not taken for results, however it is spelt", async () => {
  const { results, problems } = await check({
    [SPEC]: "results: '*.csv'\ndesign: design.csv\ncolumns: { scenario: n, estimate: b }\nmeasures: { mean: }",
    "Design.csv": "n\n5\n",
    "r.csv": "n,b\n5,1\n5,2\n",
  });
  expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(results).toMatchObject([{ runs: 2 }]);
});

test("problems and unsaved edits belong to the files as the editor spells them", async () => {
  const editor = await editorOn({ "Code/Sim.R": "nsim <- 150\n", "Out/R.csv": `${csv(120)}121,oops\n` });
  const script = editor.path("code/sim.r").replace(/^./, (drive) => drive.toUpperCase());
  // Editors other than VS Code leave the drive as it is.
  const uri = editor.uri(SPEC).replace(/([a-z])%3A/, (_, drive) => `${drive.toUpperCase()}:`);
  await editor.open(`${spec({ results: "out\\r.CSV" })}script: { file: '${script}', variable: nsim }\n`, uri);
  await editor.sees({ state: "ready", planned: 150 });
  expect([editor.codes("Code/Sim.R"), editor.codes("Out/R.csv")]).toEqual([["planned-too-small"], ["bad-row"]]);
  await editor.connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri: editor.uri("Code/Sim.R"), languageId: "r", version: 1, text: "nsim <- 5000" },
  });
  await editor.sees({ planned: 5000 });
  editor.append("Out/R.csv", rows(500, 122));
  await until(() => expect(editor.codes()).not.toContain("too-few-replicates"));
});

// Only scripts/with-wine.sh is known to provide these.
test.skipIf(!process.env.SIMLENS_TEST_WINE).each(["D:\\", "\\\\server\\share\\"])(
  "results are followed on %s, and a study there is checked",
  async (drive) => {
    const folder = mkdtempSync(join(drive, "my études "));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const copy = (files: Files) => cpSync(folderWith(files).root, folder, { recursive: true });
    copy({ ...JOBS, [SPEC]: spec({ results: "results\\*.csv" }) });
    const { stdout } = await simlens(["check", join(folder, SPEC), "--format", "json"]);
    expect(JSON.parse(stdout).results).toMatchObject([{ runs: 30 }]);

    const editor = await editorOn({ [SPEC]: spec({ results: `${folder}\\results\\*.csv` }) });
    await editor.sees(readyAt(30));
    copy({ "Results/job3.csv": csv(5, 31) });
    await editor.sees(readyAt(35));
  },
);
