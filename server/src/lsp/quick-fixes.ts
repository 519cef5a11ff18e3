import { CodeActionKind, type CodeAction, type CodeActionParams } from "vscode-languageserver";
import { editsFor } from "../spec/edit";
import { diagnosticOf } from "./diagnostics";
import { textEditOf } from "./positions";
import type { Studies } from "./studies";

/** The fixes of the spec's problems on the lines asked about. */
export function quickFixes(studies: Studies, { textDocument: { uri }, range }: CodeActionParams): CodeAction[] {
  const study = studies.at(uri);
  const text = study?.text;
  // Problems found in an earlier text point at the wrong places.
  if (typeof text !== "string" || study?.snapshot.text !== text) return [];

  return study.snapshot.problems.flatMap((problem): CodeAction[] => {
    const { fix, file, span } = problem;
    const isHere = file === undefined && span.start.line - 1 <= range.end.line && range.start.line <= span.end.line - 1;
    const edits = fix && isHere ? editsFor(text, [fix.change]) : undefined;
    if (!fix || !edits?.ok) return [];
    return [
      {
        title: fix.title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [diagnosticOf(problem)],
        isPreferred: true,
        edit: { changes: { [uri]: edits.value.map(textEditOf) } },
      },
    ];
  });
}
