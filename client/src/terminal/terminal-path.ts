import { delimiter, join } from "node:path";
import { window, workspace, type Disposable, type ExtensionContext } from "vscode";
import { escapeVsCodeMarkup } from "../../../server/src/format/vscode-markup";
import { writeCommandFiles } from "./command-files";

const SETTING = "simlens.addToTerminalPath";

/** Puts `simlens` on the PATH of new terminals, to run `program` on the editor's own Node. */
export function addToTerminalPath(context: ExtensionContext, program: string): Disposable {
  const environment = context.environmentVariableCollection;
  // Unlike the extension's own folder, this one keeps its name through updates.
  const folder = join(context.globalStorageUri.fsPath, "bin");

  function add(): void {
    const variables = writeCommandFiles(folder, process.execPath, program);
    environment.description = "Adds the `simlens` command.";
    // VS Code restores a prefix, but not a suffix, after a login shell has reset the PATH.
    environment.prepend("PATH", folder + delimiter);
    for (const [name, value] of Object.entries(variables)) environment.replace(name, value);
  }

  function followSetting(): void {
    try {
      if (workspace.getConfiguration().get<boolean>(SETTING)) add();
      else environment.clear();
    } catch (error) {
      environment.clear();
      const message = `Terminals will not have the simlens command, since it could not be written: ${(error as Error).message}`;
      void window.showWarningMessage(escapeVsCodeMarkup(message));
    }
  }

  followSetting();
  return workspace.onDidChangeConfiguration((change) => {
    if (change.affectsConfiguration(SETTING)) followSetting();
  });
}
