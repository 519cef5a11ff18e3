import { TabInputWebview, Uri, ViewColumn, window, workspace, WorkspaceEdit } from "vscode";
import type { SpecChange } from "../../server/src/protocol/problem";
import { toRange } from "./ranges";
import type { Server } from "./server";

/** Where the spec is on show already, or else somewhere that does not cover the panel. */
function columnFor(spec: Uri): ViewColumn | undefined {
  const visible = window.visibleTextEditors.find(({ document }) => document.uri.toString() === spec.toString());
  const inPanel = window.tabGroups.activeTabGroup.activeTab?.input instanceof TabInputWebview;
  return visible?.viewColumn ?? (inPanel ? ViewColumn.Beside : undefined);
}

/** Shows the spec and changes it in one undoable step, unsaved. Returns why it could not, or else null. */
export async function editSpec(server: Server, uri: string, changes: SpecChange[]): Promise<string | null> {
  const spec = Uri.parse(uri);
  const editor = await window.showTextDocument(spec, { preview: false, viewColumn: columnFor(spec) });
  const { document } = editor;
  const { version } = document;
  const answer = await server.request("simlens/editSpec", { uri, changes });
  if (!answer.ok) return answer.message;
  if (document.version !== version) return "The spec changed in the meantime, so it was left alone. Try again.";

  const edit = new WorkspaceEdit();
  for (const { span, text } of answer.value) edit.replace(document.uri, toRange(span), text);
  if (!(await workspace.applyEdit(edit))) return "The spec could not be edited. Is it read-only?";
  const first = answer.value.at(0);
  if (first) editor.revealRange(toRange(first.span));
  return null;
}
