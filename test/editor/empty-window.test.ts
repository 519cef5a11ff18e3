import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { folderWith } from "../support/folder";
import { VsCodeWindow } from "./pages/vscode-window";
import { openEditor } from "./support/editor";

test("in an empty window, the example goes to the folder that the user chooses", async () => {
  const { root, path } = folderWith();
  const { page, close } = await openEditor({});
  onTestFinished(close);
  const ide = new VsCodeWindow(page);

  await ide.run("Simlens: Open Example");
  await expect
    .poll(() => ide.quickInput.locator(".label-name").allInnerTexts())
    .toEqual(["In your home folder", "In another folder…"]);
  await ide.pick("In another folder…");
  await ide.quickInput.getByText("Choose where to put the example").waitFor();
  await ide.quickInput.locator(".monaco-list-row", { hasText: "user-data" }).waitFor();
  await ide.type(`${root}/`);
  await ide.quickInput.locator(".monaco-list-row", { hasText: "user-data" }).waitFor({ state: "hidden" });
  await ide.quickInput.getByRole("button", { name: "Put the Example Here" }).click();

  await ide.warnings.first().waitFor();
  await ide.treeRow("Adjusting for baseline").waitFor();
  expect(readdirSync(path("simlens-example"))).toEqual(["results.csv", "trial.study.yaml"]);
});
