import { Disposable, languages, workspace, type TextDocument } from "vscode";
import { SPEC_FILES, type ServerConnection } from "./server-connection";

/**
 * Starts the server once the window has a spec. The extension is active in every window, for the sake of its terminals,
 * and most windows have no use for a server.
 */
export function startServerForSpecs(server: ServerConnection): Disposable {
  const watcher = workspace.createFileSystemWatcher(SPEC_FILES.pattern, false, true, true);
  const listeners = Disposable.from(
    watcher,
    watcher.onDidCreate(start),
    workspace.onDidOpenTextDocument(startIfSpec),
    workspace.onDidChangeWorkspaceFolders(search),
  );
  let isWaiting = true;

  function stopWaiting(): void {
    isWaiting = false;
    listeners.dispose();
  }

  function start(): void {
    if (!isWaiting) return;
    stopWaiting();
    server.startInBackground();
  }

  function startIfSpec(document: TextDocument): void {
    if (languages.match(SPEC_FILES, document) > 0) start();
  }

  function search(): void {
    if (!isWaiting) return;
    // If the editor cannot search, the server does so itself.
    workspace.findFiles(SPEC_FILES.pattern, "**/{.git,node_modules}/**", 1).then((specs) => {
      if (specs.length > 0) start();
    }, start);
  }

  workspace.textDocuments.forEach(startIfSpec);
  search();
  return new Disposable(stopWaiting);
}
