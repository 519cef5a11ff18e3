import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { writeCommandFiles } from "../../client/src/terminal/command-files";
import { folderWith } from "./folder";
import { PROGRAM } from "./program";
import { SPEC } from "./study";
import { completeCounts, studyWith } from "./tasks";

/** Makes Node behave as desktop VS Code's program does, which runs a script only if a variable says so. */
const AS_ELECTRON = `
  if (!process.argv[1].endsWith("simulate.cjs")) {
    process.versions.electron = "30.0.0";
    if (!process.env.ELECTRON_RUN_AS_NODE) throw new Error("This would open a window.");
  }`;

/** Installs the editor, the extension and its command in a folder whose name a shell could misread. */
function install() {
  // Wine's cmd, unlike that of Windows, expands a % within a variable's value.
  const percent = process.env.SIMLENS_TEST_WINE ? "" : "100%OS%";
  const home = join(folderWith().root, `Zoë's ${percent} $HOME & (模拟)!`);
  const node = join(home, "editor.exe");
  cpSync(process.execPath, node);
  cpSync(dirname(PROGRAM), join(home, "simlens-1"), { recursive: true });
  const variables = writeCommandFiles(join(home, "bin"), node, join(home, "simlens-1/simlens.js"));
  const preload = folderWith({ "electron.cjs": AS_ELECTRON }).path("electron.cjs");
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => name.toUpperCase() !== "PATH")),
    ...variables,
    PATH: join(home, "bin") + delimiter,
    NODE_OPTIONS: `--require ${JSON.stringify(preload)}`,
  };
  const type = (line: string, cwd = home) => spawnSync(line, { shell: true, cwd, env, encoding: "utf8" });
  return { home, node, type };
}

/** The tests of the terminal's command, which hold alike for sh and for cmd. */
export function testTerminalCommand() {
  test("the command passes on its arguments and its exit code", () => {
    const spec = "results: r.csv\ncolumns: { estimate: b }\nmeasures: { mean: { target: 0.01 } }\n";
    const { root } = folderWith({ "mon étude.study.yaml": spec, "r.csv": "b\n1\n2\n6\n" });
    const { type } = install();
    const { status, stdout, stderr } = type('simlens check "mon étude.study.yaml" --format json', root);
    expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
    expect(JSON.parse(stdout).results).toMatchObject([{ value: expect.closeTo(3, 12), status: "short" }]);
    expect(type("simlens check absent.study.yaml", root).status).toBe(2);
  });

  test("run has the editor's program supervise, and the simulation does not inherit what that takes", () => {
    const study = studyWith('fs.writeFileSync("inherited", String(process.env.ELECTRON_RUN_AS_NODE))');
    const command = `"${process.execPath}" simulate.cjs {sd} {first} {count} {seed} {output}`;
    expect(install().type(`simlens run ${SPEC} --jobs 2 -- ${command}`, study.root)).toMatchObject({ status: 0 });
    expect(Object.keys(completeCounts(study))).toEqual(["1", "2", "4"]);
    expect(readFileSync(study.path("inherited"), "utf8")).toBe("undefined");
  });

  test("a terminal that was opened before an update runs the new version", () => {
    const { home, node, type } = install();
    const updated = folderWith({ "simlens.js": 'console.log("updated")' }).path("simlens.js");
    writeCommandFiles(join(home, "bin"), node, updated);
    expect(type("simlens --version").stdout).toBe("updated\n");
  });
}
