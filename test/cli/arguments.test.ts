// What shells do to arguments, and what they leave undone. No shell is used here, so the words arrive as they stand.
import { describe, expect, test } from "vitest";
import { folderWith } from "../support/folder";
import { simlens } from "../support/program";
import { csv, spec, SPEC } from "../support/study";

describe("wildcards", () => {
  const files = { [SPEC]: spec(), "out/1.csv": csv(50), "out/2.csv": csv(50, 51), "notes.txt": "" };

  test.each(["out/*.csv", "out\\?.csv", "o*", "*/"])("init %s reads what it matches", async (pattern) => {
    const { code, stderr } = await simlens(["init", pattern], folderWith(files).root);
    expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringContaining("100 replicates, from 2 files") });
  });

  test.each([
    ["check", "*.study.yaml"],
    ["check", "*.yaml"],
    ["check", "*"],
    ["plan", "?.study.yaml"],
    ["report", "*.study.yaml"],
    ["plot", "*.study.yaml", "lollipop", "--output", "a.svg"],
    ["run", "*.study.yaml", "--dry-run", "R"],
  ])("%s %s finds the spec", async (command, pattern, ...rest) => {
    const { root } = folderWith(files);
    const named = await simlens([command, SPEC, ...rest], root);
    expect(named.code).toBeLessThan(2);
    expect(await simlens([command, pattern, ...rest], root)).toEqual(named);
  });

  test("watch finds the spec", async () => {
    const { root } = folderWith({ ...files, [SPEC]: spec({ target: "1" }) });
    expect((await simlens(["watch", "*.study.yaml", "--until-met"], root)).code).toBe(0);
  });

  test.each([
    [["check", "*.study.yaml"], '*.study.yaml matches "a.study.yaml", "b.study.yaml". Name one spec.'],
    [["check", "c*.study.yaml"], "Cannot read the spec: there is no such file"],
    [["init", "out/*.rds"], "No file matches out/*.rds."],
  ])("%j is refused", async (args, message) => {
    const { code, stdout, stderr } = await simlens(args, folderWith({ ...files, "b.study.yaml": spec() }).root);
    expect({ code, text: stdout + stderr }).toEqual({ code: 2, text: expect.stringContaining(message) });
  });

  // Windows allows no * in a name.
  test.each(process.platform === "win32" ? ["[a]{b}"] : ["[a]{b}", "*"])("a spec named %s is itself", async (name) => {
    const { root } = folderWith({ ...files, [`${name}.study.yaml`]: `${spec()}title: Mine\n` });
    expect((await simlens(["check", `${name}.study.yaml`], root)).stdout).toMatch(/^Mine/);
  });
});

describe("the command of run", () => {
  const dryRun = (line: string) =>
    simlens(["run", "--dry-run", ...line.split(" ")], folderWith({ [SPEC]: spec() }).root);

  test.each([
    ["--max 7 R s.R --seed 1 -e", "--max 7 -- R s.R --seed 1 -e", /^$/],
    ["--max=7 R --vanilla -- x", "--max 7 -- R --vanilla -- x", /^$/],
    ["R s.R --max 7 --seed 1 --version -h", "-- R s.R --max 7 --seed 1 --version -h", /--max goes to your command/],
    ["R s.R -0.5 - --max 7", "--max 7 -- R s.R -0.5 -", /--max is taken by Simlens/],
    ["R -- --vanilla --max 7", "-- R --vanilla --max 7", /^$/],
  ])("%s means %s", async (line, meaning, note) => {
    const { stdout } = await dryRun(`${SPEC} ${meaning}`);
    expect(await dryRun(`${SPEC} ${line}`)).toEqual({ code: 0, stdout, stderr: expect.stringMatching(note) });
  });

  test("a placeholder that PowerShell has encoded is refused, and PowerShell's own code is not", async () => {
    const encoded = (code: string) =>
      `-encodedCommand ${Buffer.from(code, "utf16le").toString("base64")} -inputFormat xml -outputFormat text`;
    expect(await dryRun(`${SPEC} R s.R ${encoded("seed")}`)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("as in '{seed}'"),
    });
    expect((await dryRun(`${SPEC} pwsh ${encoded("./sim.ps1 5")}`)).code).toBe(0);
  });

  test.each([
    [["my tools/sim", "5"], "(check its path)"],
    [["my", "tools/go.bat", "5"], '(put quotes round a path that has a space: "my tools/go.bat")'],
    [["./go.bat R/sim.R"], "(no shell is used"],
    [["Rscrpt"], "(it is not on the PATH"],
  ])("%j gets its hint when it cannot start", async (words, hint) => {
    const { root } = folderWith({ [SPEC]: spec(), "my tools/go.bat": "", "go.bat": "" });
    expect(await simlens(["run", SPEC, ...words], root)).toMatchObject({
      code: 2,
      stdout: expect.stringContaining(hint),
    });
  });

  test("a misspelt option before it is refused", async () => {
    const { code, stderr } = await dryRun(`${SPEC} --jbos 2 R --vanilla`);
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining("unknown option '--jbos'") });
  });
});

test("a Windows path in double quotes gets a hint at its place", async () => {
  const { root } = folderWith({ [SPEC]: spec().replace(/results: .*/, 'results: "out\\new.csv"') });
  const { code, stdout } = await simlens(["check", SPEC], root);
  expect({ code, stdout }).toEqual({ code: 2, stdout: expect.stringMatching(/:1:10: error: .*"out\/new\.csv"/) });
});
