import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { version } from "../../package.json";
import { StudyFolder } from "./pages/study-folder";
import { VsCodeWindow } from "./pages/vscode-window";
import { openEditor, type Editor } from "./support/editor";
import { serversIn } from "./support/servers";

let folder: StudyFolder;
let editor: Editor;
let ide: VsCodeWindow;
let linesTyped = 0;

beforeAll(async () => {
  folder = new StudyFolder("notes.md", "", "rep,est");
  folder.append(200, (rep) => [[rep, folder.uniform()]]);
  mkdirSync(join(folder.path, ".vscode"));
  writeFileSync(join(folder.path, ".vscode/settings.json"), "{}");
  const settings = {
    "terminal.integrated.profiles.linux": { bare: { path: "/bin/sh", env: { PATH: folder.path } } },
    "terminal.integrated.defaultProfile.linux": "bare",
    "terminal.integrated.gpuAcceleration": "off",
  };
  editor = await openEditor({ folder: folder.path, settings });
  ide = new VsCodeWindow(editor.page);
});

afterAll(async () => {
  await editor?.close();
  folder.remove();
});

/** Types a line into a new terminal, and returns what it prints. */
async function inNewTerminal(line: string) {
  const { page } = editor;
  const output = join(folder.path, `output-${++linesTyped}.log`);
  await ide.run("Terminal: Create New Terminal");
  const terminal = page.locator(".terminal-wrapper.active");
  await terminal.locator(".xterm-rows", { hasText: /[$#]/ }).waitFor();
  await terminal.click();
  await page.keyboard.insertText(`{ ${line}; echo end; } > ${output} 2>&1; exit`);
  await page.keyboard.press("Enter");
  await expect.poll(() => existsSync(output) && readFileSync(output, "utf8")).toMatch(/end\n$/);
  await terminal.waitFor({ state: "hidden" });
  return readFileSync(output, "utf8").replace(/end\n$/, "");
}

test("a window with no spec has the command, with no Node on the PATH, and starts no server", async () => {
  // The extension becomes active a moment after the window has opened.
  await expect.poll(() => inNewTerminal("command -v simlens"), { timeout: 90_000 }).toContain("simlens");
  expect(await inNewTerminal("command -v node; simlens --version")).toBe(`${version}\n`);
  expect(serversIn(folder.path)).toEqual([]);
});

test("a spec that is made in the terminal starts the server", async () => {
  expect(await inNewTerminal("simlens init results.csv --output a.study.yaml")).toContain("Wrote a.study.yaml");
  await ide.status.waitFor();
  expect(serversIn(folder.path)).toHaveLength(1);
});

test("the setting takes the command away", async () => {
  writeFileSync(join(folder.path, ".vscode/settings.json"), '{ "simlens.addToTerminalPath": false }');
  await expect.poll(() => inNewTerminal("command -v simlens"), { timeout: 90_000 }).toBe("");
});
