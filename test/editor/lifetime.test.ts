import { expect, onTestFinished, test } from "vitest";
import { StudyFolder } from "./pages/study-folder";
import { VsCodeWindow } from "./pages/vscode-window";
import { openEditor } from "./support/editor";
import { serversIn } from "./support/servers";

const SPEC = "results: results.csv\ncolumns: { replicate: rep, estimate: est }\nmeasures:\n  mean: { target: 0.01 }\n";

test("a killed server comes back and catches up, and none outlives the window", async () => {
  const folder = new StudyFolder("a.study.yaml", SPEC, "rep,est");
  const append = (count: number) => folder.append(count, (rep) => [[rep, folder.uniform()]]);
  append(200);
  const editor = await openEditor({ folder: folder.path });
  onTestFinished(async () => {
    await editor.close();
    folder.remove();
  });
  const ide = new VsCodeWindow(editor.page);
  await ide.activateSimlens();
  await expect.poll(() => ide.status.textContent()).toContain("Not enough");

  const [first, ...others] = serversIn(folder.path);
  expect(others).toEqual([]);
  process.kill(first, "SIGKILL");
  // Uniform estimates need (1/12) / 0.01² = 833.
  append(1000);
  await expect.poll(() => ide.status.textContent()).toMatch(/Enough/);
  expect(serversIn(folder.path)).toEqual([expect.toSatisfy((pid) => pid !== first)]);

  // Leaving the page is how a browser closes the window. code-server itself goes on running.
  await editor.page.goto("about:blank");
  await expect.poll(() => serversIn(folder.path)).toEqual([]);
});
