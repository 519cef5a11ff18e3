import { Disposable, type TextEditor, window } from "vscode";
import { measureOnLine } from "./focus";
import type { Selection } from "./selection";
import type { Studies } from "./studies";

/** Selects the study whose spec is being edited, and the measure on the cursor's line. */
export function followCursor(studies: Studies, selection: Selection): Disposable {
  function follow(editor: TextEditor | undefined): void {
    const study = studies.inDocument(editor?.document);
    if (!editor || !study) return;
    const measure = measureOnLine(study, editor.selection.active.line + 1);
    const { focus } = selection;
    const isNew = study.uri !== focus?.uri || (measure !== undefined && measure !== focus.measure);
    if (isNew) selection.select({ uri: study.uri, measure });
  }

  return Disposable.from(
    window.onDidChangeActiveTextEditor(follow),
    window.onDidChangeTextEditorSelection(({ textEditor }) => follow(textEditor)),
  );
}
