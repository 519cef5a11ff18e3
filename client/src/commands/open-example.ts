import { homedir } from "node:os";
import { commands, Disposable, Uri, window, workspace } from "vscode";
import { escapeVsCodeMarkup } from "../../../server/src/format/vscode-markup";
import { GrowingExample } from "../example/growing-example";
import { pick } from "../prompts/pick";

async function askForFolder(): Promise<Uri | undefined> {
  const open = workspace.workspaceFolders?.map(({ uri }) => uri).filter(({ scheme }) => scheme === "file") ?? [];
  const home = Uri.file(homedir());
  const choices = [
    ...open.map((uri) => ({ label: "In the open folder", description: uri.fsPath, uri })),
    { label: "In your home folder", description: home.fsPath, uri: home },
    { label: "In another folder…", uri: undefined },
  ];
  const choice = await pick(choices, "Open Example", "Where should the example study go?");
  if (!choice || choice.uri) return choice?.uri;
  const chosen = await window.showOpenDialog({
    title: "Choose where to put the example",
    openLabel: "Put the Example Here",
    canSelectFiles: false,
    canSelectFolders: true,
    defaultUri: open.at(0) ?? home,
  });
  return chosen?.[0];
}

async function newExample(): Promise<GrowingExample | undefined> {
  const parent = (await askForFolder())?.fsPath;
  if (parent === undefined) return undefined;
  try {
    return new GrowingExample(parent);
  } catch (error) {
    const message = `The example cannot be put in ${parent}, so choose another folder. ${(error as Error).message}`;
    void window.showErrorMessage(escapeVsCodeMarkup(message));
    return undefined;
  }
}

/** Registers Open Example. While one example is still growing, the command returns to it. */
export function registerOpenExample(): Disposable {
  let example: GrowingExample | undefined;
  const command = commands.registerCommand("simlens.openExample", async () => {
    if (!example?.isGrowing) example = await newExample();
    if (!example) return;
    const spec = Uri.file(example.specPath);
    await commands.executeCommand("workbench.view.extension.simlens");
    await window.showTextDocument(spec, { preview: false });
  });
  return Disposable.from(command, { dispose: () => example?.dispose() });
}
