// One story in one editor, so the tests run in order. The folder is not trusted: all of it works in Restricted Mode.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { StudyFolder } from "./pages/study-folder";
import { VsCodeWindow } from "./pages/vscode-window";
import { openEditor, type Editor } from "./support/editor";

const SPEC = `title: Trial $(zap)
results: results.csv
columns:
  replicate: id
  scenario: n
  method: method
  estimate: b
  se: sqrt(v)
truth: 0
replicates: 500
measures:
  bias: { target: 0.2 }
  coverage: { target: 1.1% }
`;
const MARKUP = "<img src=x>";
const ICON = "$(zap)";
const FIRST_METHOD = { light: "#0072b2", dark: "#56b4e9" };

const within = (value: number) => expect.toSatisfy((actual: number) => Math.abs(actual / value - 1) < 0.06);

const folder = new StudyFolder("trial.study.yaml", SPEC, "id,n,method,b,v");
const misses = new Map<string, number>();
let editor: Editor;
let ide: VsCodeWindow;

/** The words with which the status bar leads, such as "Run to 900". */
const advice = async () => /Run to [\d,]+/.exec((await ide.status.textContent())!)![0];
const countIn = (text: string) => Number(text.replace(/\D/g, ""));

/** An estimate whose interval misses 0 exactly once in every `period` replicates, at a random position. */
function row(replicate: number, n: number, method: string, period: number) {
  const position = (replicate - 1) % period;
  if (position === 0) misses.set(method + n, Math.floor(folder.uniform() * period));
  const size = position === misses.get(method + n) ? 2 + folder.uniform() : 1.9 * folder.uniform();
  return [replicate, n, method, folder.uniform() < 0.5 ? size : -size, 1];
}

// One cell covers 90% of the time and needs 0.9 × 0.1 / 0.011² = 744 replicates. The others, at 95%, need 393.
const simulate = (count: number) =>
  folder.append(count, (id) => [
    row(id, 20, MARKUP, 20),
    row(id, 20, ICON, 20),
    row(id, 50, MARKUP, 20),
    row(id, 50, ICON, 10),
  ]);

beforeAll(async () => {
  simulate(500);
  editor = await openEditor({
    folder: folder.path,
    trusted: false,
    settings: { "workbench.colorTheme": "Light Modern", "files.autoSave": "off" },
  });
  ide = new VsCodeWindow(editor.page);
});

afterAll(async () => {
  await editor?.close();
  folder.remove();
});

test("answers in the status bar before any spec is opened, in Restricted Mode", async () => {
  await expect.poll(() => ide.status.textContent()).toMatch(/Run to [\d,]+ · Not enough at R = 500/);
  // The advice is the top of the range of R⁺, which is 744.
  expect(countIn(await advice())).toSatisfy((runTo: number) => runTo > 744 && runTo < 1.5 * 744);
  await expect.poll(() => ide.page.locator(".statusbar").textContent()).toContain("Restricted Mode");
});

test("warns on the measure's line", async () => {
  await ide.openSpec("trial.study.yaml");
  await expect.poll(async () => (await ide.linesWithWarnings()).at(-1)).toContain("coverage:");
});

test("the hint, the lens and the tree lead with the status bar's figure", async () => {
  const words = await advice();
  const places = [ide.line("coverage:"), ide.page.locator(".codelens-decoration").first(), ide.treeRow("coverage")];
  for (const place of places)
    await expect.poll(async () => (await place.textContent())?.replace(/\s/g, " ")).toContain(`${words} ·`);
});

test("colours measures and expressions on top of YAML", async () => {
  const key = () => ide.colourOf("truth", "truth");
  await expect.poll(async () => (await ide.colourOf("coverage", "coverage")) !== (await key())).toBe(true);
  expect(await ide.colourOf("coverage", "target")).toBe(await key());
  expect(await ide.colourOf("sqrt", "sqrt")).not.toBe(await ide.colourOf("results", "csv"));
});

test("plots the worst measure and scenario", async () => {
  await expect.poll(() => ide.plot.pixelsOf(FIRST_METHOD.light)).toBeGreaterThan(100);
  expect(await ide.plot.measure.inputValue()).toBe("coverage");
  expect(await ide.plot.scenario.inputValue()).toBe("n = 50");
  expect(await ide.plot.methods.last().locator("td").allTextContents()).toEqual(["90.0%", "1.3%", "short"]);
});

test("labels stay text", async () => {
  expect(await ide.plot.methods.locator("th").allTextContents()).toEqual([MARKUP, ICON]);
  await ide.treeRow("coverage").click();
  await ide.treeRow(`n = 50, ${ICON}`).waitFor();
  await ide.treeRow(`n = 50, ${MARKUP}`).waitFor();
  await ide.status.hover();
  await ide.page.locator(".monaco-hover", { hasText: "Trial $(zap)" }).waitFor();
  expect(await ide.page.locator('.codicon-zap, img[src="x"]').count()).toBe(0);
});

test("the tree, the cursor and the pickers select the plot", async () => {
  await ide.treeRow(`n = 20, ${MARKUP}`).click();
  await expect.poll(() => ide.plot.scenario.inputValue()).toBe("n = 20");
  expect(await ide.plot.highlighted.textContent()).toBe(MARKUP);
  await ide.putCursorAfter("bias");
  await expect.poll(() => ide.plot.measure.inputValue()).toBe("bias");
  await ide.plot.measure.selectOption("coverage");
  await expect.poll(() => ide.plot.canvas.getAttribute("aria-label")).toContain("coverage");
  await ide.plot.methods.last().click();
  await expect.poll(() => ide.plot.highlighted.textContent()).toBe(ICON);
  // The row is still selected, so this click changes nothing in the tree.
  await ide.treeRow(`n = 20, ${MARKUP}`).click();
  await expect.poll(() => ide.plot.highlighted.textContent()).toBe(MARKUP);
});

test("plans from the palette, as one edit that can be undone", async () => {
  await ide.run("Simlens: Plan Replicates (R⁺)");
  await ide.quickInput.getByText("if each scenario stops at its own need").waitFor();
  await ide.pick("target 1.1%");
  await ide.quickInput.getByText(`${await advice()} · set by n = 50, $`).waitFor();
  await ide.type("soon");
  await ide.quickInput.locator(".monaco-inputbox.error").waitFor();
  await ide.type("0.7%");
  const answer = ide.quickInput.getByText(/Run to 2,\d00 · set by n = 50, \$/);
  const words = /Run to [\d,]+/.exec((await answer.textContent())!)![0];
  await ide.accept();
  await ide.quickInput.getByText("Set replicates to").waitFor();
  expect(await ide.page.locator(".codicon-zap").count()).toBe(0);
  // 0.9 × 0.1 / 0.007² = 1,836.7
  await ide.quickInput.getByText(/500 usable · R⁺ 1,837 \(.+\) · R⁺ by BGP fit 1,[789]\d\d/).waitFor();
  const recommended = countIn((await ide.quickInput.getByText("Set replicates to").textContent())!);
  expect(recommended).toBe(countIn(words));
  await ide.pick("Set replicates to");
  await ide.line(`replicates: ${recommended}`).waitFor();
  await ide.line("coverage: { target: 0.7% }").waitFor();
  await expect.poll(() => ide.status.textContent()).toContain(words);

  await ide.page.keyboard.press("Control+z");
  await ide.line("replicates: 500").waitFor();
  await ide.line("coverage: { target: 1.1% }").waitFor();
});

test("the panel draws both plots, answers a new target and R, and writes them as one edit", async () => {
  const { panel } = ide;
  await ide.run("Simlens: Open Study Panel");
  await panel.show("How many do I need?");
  await panel.bgp.measure.selectOption("coverage");
  await panel.bgp.scenario.selectOption("n = 50");
  await panel.running.waitUntilDrawn();
  await expect.poll(() => panel.running.pixelsOf(FIRST_METHOD.light)).toBeGreaterThan(100);
  await panel.bgp.figure.scrollIntoViewIfNeeded();
  await expect.poll(() => panel.bgp.pixelsOf(FIRST_METHOD.light)).toBeGreaterThan(100);
  await expect
    .poll(() => panel.lastRow())
    .toMatchObject({ advice: await advice(), required: 744, fitted: within(744) });
  // R⁺ shows only once the user asks for the reasons.
  expect(await panel.frame.locator("main").innerText()).not.toContain("744");
  await panel.answer.getByText("Why this number?").click();
  expect(await panel.answer.innerText()).toContain("744");
  await panel.answer.getByText("Why this number?").click();

  await panel.target.fill("soon");
  await expect.poll(() => panel.target.getAttribute("aria-invalid")).toBe("true");
  expect(await panel.write.isDisabled()).toBe(true);
  await panel.target.fill("0.6%");
  await panel.planned.fill("3600");
  // A plot is worked out only while it is in sight.
  await panel.bgp.figure.scrollIntoViewIfNeeded();
  // 0.9 × 0.1 / 0.006² = 2,500, and √(0.9 × 0.1 / 3,600) = 0.5%.
  await expect
    .poll(() => panel.lastRow())
    .toMatchObject({ required: 2500, fitted: within(2500), projected: within(0.5) });
  const whatIf = await panel.lastRow();
  await panel.running.waitUntilDrawn();
  await panel.running.figure.getByText("target (MCE 0.6%)").waitFor();

  await panel.write.click();
  await ide.line("replicates: 3600").waitFor();
  await ide.line("coverage: { target: 0.6% }").waitFor();
  await expect.poll(() => panel.answer.textContent()).toContain(`${whatIf.advice} · Not enough`);
  await ide.page.keyboard.press("Control+z");
  await ide.line("replicates: 500").waitFor();
  await expect.poll(() => panel.target.inputValue()).toBe("1.1%");
});

test("a broken spec keeps the views, marked stale", async () => {
  await ide.putCursorAfter("truth");
  await ide.page.keyboard.insertText(":");
  await expect.poll(() => ide.plot.staleBanner.textContent()).toMatch(/^Stale.*line 9/);
  await ide.treeRow("Stale until").waitFor();
  await ide.treeRow(`n = 50, ${ICON}`).waitFor();
  expect(await ide.status.textContent()).toContain("Stale");
  expect(await ide.plot.pixelsOf(FIRST_METHOD.light)).toBeGreaterThan(100);

  await ide.page.keyboard.press("Backspace");
  await ide.plot.staleBanner.waitFor({ state: "hidden" });
});

test("the warning clears as rows arrive, and the views update in place", async () => {
  await ide.plot.scenario.selectOption("n = 50");
  const canvas = await ide.plot.canvas.elementHandle();
  await ide.warnings.first().waitFor();
  const finished = ide.notifications.filter({ hasText: "has met every target, at R = 800" });
  expect(await ide.notifications.filter({ hasText: "every target" }).count()).toBe(0);
  simulate(300);
  await finished.getByRole("button", { name: "Don't Show Again" }).click();
  await expect.poll(() => ide.warnings.count()).toBe(0);
  await expect.poll(() => ide.status.textContent()).toContain("Enough: R = 800");
  await expect.poll(() => ide.plot.methods.last().textContent()).toContain("met");
  await expect.poll(() => ide.treeRow(`n = 50, ${ICON}`).textContent()).not.toContain("Run to");
  expect(await ide.treeRow(`n = 20, ${MARKUP}`).getAttribute("aria-selected")).toBe("true");
  expect(await canvas!.evaluate((node) => node.isConnected)).toBe(true);
});

test("the plot follows the theme, and comes back after being hidden", async () => {
  await ide.setTheme("Dark Modern", "vscode-dark");
  await expect.poll(() => ide.plot.pixelsOf(FIRST_METHOD.dark)).toBeGreaterThan(100);
  await ide.plot.measure.selectOption("bias");
  await expect.poll(() => ide.plot.canvas.getAttribute("aria-label")).toContain("bias");
  await ide.run("View: Show Explorer");
  await ide.plot.canvas.waitFor({ state: "detached" });
  await ide.status.click();
  await expect.poll(() => ide.plot.measure.inputValue()).toBe("bias");
});

test("the panel comes back after a reload, on the same measure", async () => {
  await ide.panel.running.measure.selectOption("coverage");
  await ide.panel.running.scenario.selectOption("n = 20");
  await expect.poll(() => ide.plot.scenario.inputValue()).toBe("n = 20");
  const reloaded = ide.page.waitForEvent("load");
  await ide.putCursorAfter("truth");
  await ide.run("Developer: Reload Window");
  await reloaded;
  await expect.poll(() => ide.panel.bgp.pixelsOf(FIRST_METHOD.dark), { timeout: 90_000 }).toBeGreaterThan(100);
  expect(await ide.panel.running.scenario.inputValue()).toBe("n = 20");
});

test("the status bar, the tree and Plan follow the active spec, here of a study with no results yet", async () => {
  writeFileSync(join(folder.path, "new.study.yaml"), "results: none.csv\ncolumns: { estimate: b }\n");
  await ide.treeRow("No results yet").waitFor();
  await expect.poll(() => ide.status.textContent()).toContain("· Trial $");
  expect(await ide.page.locator(".codicon-zap").count()).toBe(0);
  await ide.activateTab("trial.study.yaml");
  await ide.page.keyboard.press("ControlOrMeta+p");
  await ide.type("new.study.yaml");
  await ide.pick("new.study.yaml");
  await expect.poll(() => ide.status.textContent()).toContain("No results yet · new");
  await expect.poll(() => ide.treeRow("No results yet").getAttribute("aria-selected")).toBe("true");
  await ide.treeRow("Start the simulation").waitFor();
  // The study stays active while its spec is not in the active editor.
  await ide.activateTab("Study Panel");
  await ide.run("Simlens: Plan Replicates (R⁺)");
  await ide.pick("worst case of 50%");
  // 0.5 × 0.5 / 0.005²
  await ide.quickInput.getByText("R = 10,000").waitFor();
  await ide.accept();
  await ide.pick("Set replicates to 10,000");
  await ide.line("replicates: 10000").waitFor();
});
