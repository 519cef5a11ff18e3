import { Disposable, StatusBarAlignment, window } from "vscode";
import type { Studies } from "./studies";
import { notice, overallVerdict, studyVerdict } from "./wording";

/** One item that answers "have I run enough?". */
export function showStatusBar(studies: Studies): Disposable {
  const item = window.createStatusBarItem("simlens.verdict", StatusBarAlignment.Left);
  item.name = "Simlens";
  item.command = "simlens.convergence.focus";

  function update(): void {
    const all = studies.all();
    if (all.length === 0) {
      item.hide();
      return;
    }
    const { icon, text } = overallVerdict(all);
    item.text = `$(${icon.id}) ${text}`;
    item.accessibilityInformation = { label: `Simlens: ${text}` };
    // A string, not Markdown, so that titles stay text.
    item.tooltip = all.map((study) => `${study.title} – ${notice(study) ?? studyVerdict(study)}`).join("\n");
    item.show();
  }

  return Disposable.from(studies.onDidChange(update), item);
}
