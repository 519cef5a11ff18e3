import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { rowsIn } from "../unit/report/support";
import { simlensFrame } from "./pages/plot";
import { StudyFolder } from "./pages/study-folder";
import { VsCodeWindow } from "./pages/vscode-window";
import { openEditor, type Editor } from "./support/editor";

let folder: StudyFolder;
let editor: Editor;
let ide: VsCodeWindow;

beforeAll(async () => {
  // A's estimates are 0.00125, 0.00375, …, 0.99875, shuffled. So their mean is 0.5, its MCE is 0.0145, and 344 of the
  // 400 lie within 1.96 × 0.22 of it. B's are 0.3 higher, and 252 of them do.
  folder = new StudyFolder("notes.md", "", "rep,method,est,se");
  const grid = Array.from({ length: 400 }, (_, i) => ({ estimate: (i + 0.5) / 400, key: folder.uniform() }));
  grid.sort((a, b) => a.key - b.key);
  folder.append(400, (rep) => [
    [rep, "A", grid[rep - 1].estimate, 0.22],
    [rep, "B", grid[rep - 1].estimate + 0.3, 0.22],
  ]);
  editor = await openEditor({ folder: folder.path, trusted: false, settings: { "files.autoSave": "off" } });
  ide = new VsCodeWindow(editor.page);
}, 180_000);

afterAll(async () => {
  await editor?.close();
  folder.remove();
});

test("a new user gets from a folder of results to a table for a paper", async () => {
  const { page } = editor;
  await page.locator(".activitybar").getByRole("tab", { name: "Simlens" }).click();
  await page.locator(".sidebar").getByText("short tour").click();
  await page.getByText("From a folder of simulation results").last().waitFor();

  await page.locator(".sidebar").getByRole("button", { name: "New Study from Results" }).click();
  await ide.pick("results.csv");
  await ide.line("# truth:").waitFor();
  await page.keyboard.press("ControlOrMeta+/");
  await page.keyboard.press("End");
  await page.keyboard.insertText(" 0.5");
  await ide.treeRow("coverage").waitFor();
  await simlensFrame(page, "editor").getByText("2 methods × 400 replicates, from 1 file").waitFor();

  await ide.run("Simlens: Export Report");
  await page.getByRole("button", { name: "Save and Export" }).click();
  await ide.pick("Markdown");
  await ide.pick("empirical_se");
  await ide.quickInput.getByRole("button", { name: "OK" }).click();
  await ide.pick("95% Monte Carlo intervals");
  const output = join(folder.path, "results-report.md");
  await expect.poll(() => ide.quickInput.locator(".quick-input-box input").inputValue()).toBe(output);
  await ide.accept();
  await ide.notifications.filter({ hasText: "Exported results-report.md" }).waitFor();

  const rows = rowsIn(readFileSync(output, "utf8"));
  expect(rows).toContainEqual(["Bias", "0.000 (-0.028, 0.028)", "0.300 (0.272, 0.328)"]);
  expect(rows).toContainEqual(["Coverage of 95% intervals (%)", "86 (83, 89)†", "63 (58, 68)†"]);
  expect(rows.flat()).not.toContain("Empirical SE");
  expect(rows).toContainEqual(["Each of the 2 cells", "not set", "400", "0", "400"]);

  await ide.run("Simlens: Export Figure");
  await ide.pick("histogram");
  await ide.pick("PDF");
  await expect.poll(() => ide.quickInput.locator(".quick-input-box input").inputValue()).toBe("170mm");
  await ide.accept();
  const figure = join(folder.path, "histogram.pdf");
  await expect.poll(() => ide.quickInput.locator(".quick-input-box input").inputValue()).toBe(figure);
  await ide.accept();
  await ide.notifications.filter({ hasText: "Exported histogram.pdf" }).waitFor();
  expect(readFileSync(figure, "latin1")).toMatch(/^%PDF-/);
});

test("the example goes beside a folder that has its name, opens short of its targets, and grows", async () => {
  const taken = join(folder.path, "simlens-example");
  mkdirSync(taken);
  writeFileSync(join(taken, "results.csv"), "mine");
  await ide.run("Simlens: Open Example");
  await ide.pick("In the open folder");
  await ide.line("title: Adjusting for baseline").waitFor();
  await ide.warnings.first().waitFor();
  const study = ide.treeRow("Adjusting for baseline").filter({ hasText: "Not enough" });
  const replicates = async () => Number(/R = ([\d,]+)/.exec(await study.innerText())![1].replace(",", ""));
  await expect.poll(replicates).toBeGreaterThan(await replicates());
  expect(readdirSync(`${taken}-2`)).toEqual(["results.csv", "trial.study.yaml"]);
  expect(readFileSync(join(taken, "results.csv"), "utf8")).toBe("mine");
});
