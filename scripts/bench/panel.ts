// How long the study panel takes to open on a large study, in a real VS Code.
import { setTimeout as pause } from "node:timers/promises";
import { StudyFolder } from "../../test/editor/pages/study-folder";
import { VsCodeWindow } from "../../test/editor/pages/vscode-window";
import { openEditor } from "../../test/editor/support/editor";
import { samplers } from "../validation/draws";
import { SPEC } from "./study";
import { atMost, medianOf, type Figure } from "./timing";

const SIZES = Array.from({ length: 30 }, (_, index) => 20 * (index + 1));
const CORRELATIONS = Array.from({ length: 10 }, (_, index) => index / 10);
const METHODS = ["ols", "huber", "gee", "mixed"];
const REPLICATES = 200;
const REOPENINGS = 5;
/** The study is read before VS Code has finished starting, which keeps both cores busy. */
const WINDOW_START_MS = 10_000;

function largeStudy(): StudyFolder {
  const spec = SPEC.replace("results/*.csv", "results.csv");
  const folder = new StudyFolder("bench.study.yaml", spec, "rep,n,rho,method,estimate,se");
  const { normal } = samplers(1);
  const fit = (spread: number): number[] => [0.5 + spread * normal(), spread * Math.exp(normal() / 10)];
  folder.append(REPLICATES, (rep) =>
    SIZES.flatMap((n) =>
      CORRELATIONS.flatMap((rho) => METHODS.map((method) => [rep, n, rho, method, ...fit((1 + rho) / Math.sqrt(n))])),
    ),
  );
  return folder;
}

/**
 * Runs in every new frame, and logs once the heat map has been painted. Waiting for a locator instead would add up to
 * half a second, and its searches would compete with the page for the processor.
 */
const LOG_WHEN_DRAWN = `{
  const timer = setInterval(() => {
    if (!document.querySelector(".heat td.verdict")) return;
    clearInterval(timer);
    requestAnimationFrame(() => setTimeout(() => console.log("heat map drawn")));
  }, 10);
}`;

async function secondsToOpen(ide: VsCodeWindow): Promise<number> {
  const { page } = ide;
  await page.keyboard.press("F1");
  await ide.type(">Simlens: Open Study Panel");
  await ide.quickInput.locator(".focused", { hasText: "Open Study Panel" }).waitFor();
  const drawn = page.waitForEvent("console", (message) => message.text() === "heat map drawn");
  const start = performance.now();
  await page.keyboard.press("Enter");
  await drawn;
  const seconds = (performance.now() - start) / 1000;
  await ide.run("View: Close All Editors");
  await page.locator("iframe.webview").waitFor({ state: "detached" });
  return seconds;
}

export async function* panel(): AsyncGenerator<Figure> {
  const folder = largeStudy();
  const editor = await openEditor({ folder: folder.path });
  try {
    const ide = new VsCodeWindow(editor.page);
    await ide.status.filter({ hasText: "Not enough" }).waitFor({ timeout: 120_000 });
    await pause(WINDOW_START_MS);
    await ide.page.addInitScript(LOG_WHEN_DRAWN);
    const cells = (SIZES.length * CORRELATIONS.length * METHODS.length).toLocaleString("en");
    yield atMost(`Opening the panel on ${cells} cells, the first time in a window`, await secondsToOpen(ide), 2, " s");
    yield atMost("Opening it again", await medianOf(REOPENINGS, () => secondsToOpen(ide)), 2, " s");
  } finally {
    await editor.close();
    folder.remove();
  }
}
