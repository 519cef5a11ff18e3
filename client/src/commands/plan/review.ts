import { CancellationTokenSource, QuickPickItemKind, window, type QuickPickItem } from "vscode";
import { describeAdvice } from "../../../../server/src/format/advice";
import { cellLabel, measureLabel } from "../../../../server/src/format/labels";
import { escapeVsCodeMarkup } from "../../../../server/src/format/vscode-markup";
import { resultKey, scenarioOf, type Result } from "../../../../server/src/protocol/result";
import type { MeasurePlan, StudySummary } from "../../../../server/src/protocol/views";
import { escapeItem } from "../../prompts/pick";
import type { ServerConnection } from "../../server-connection";
import { Throttle } from "../../throttle";
import { MAX_LISTED_CELLS } from "../../views/tree/nodes";
import { explainCell, type PlanChoice } from "./choices";

const MIN_REDRAW_INTERVAL_MS = 500;

/** Asks for one of the choices, above a list of what each cell needs. BGP fits are added as they arrive. */
export function reviewPlan(
  server: ServerConnection,
  study: StudySummary,
  { measure, results }: MeasurePlan,
  title: string,
  choices: PlanChoice[],
): Promise<PlanChoice | undefined> {
  const { uri, factors } = study;
  const cells = results.slice(0, MAX_LISTED_CELLS);
  const slopes = new Map<string, number | null>();
  const slopeRequests = new CancellationTokenSource();
  const picker = window.createQuickPick<QuickPickItem & Partial<PlanChoice>>();
  picker.ignoreFocusOut = true;
  const actions = choices.map(escapeItem);
  const heading = cells.length < results.length ? `The ${MAX_LISTED_CELLS} worst cells` : "Each cell";

  const rowOf = (result: Result): QuickPickItem =>
    escapeItem({
      label: cellLabel(result, factors) || measureLabel(study, measure),
      description: describeAdvice(result),
      detail: explainCell(result, slopes.get(resultKey(result))),
    });
  const redraws = new Throttle(() => {
    const active = picker.items.indexOf(picker.activeItems[0]);
    picker.items = [...actions, { label: heading, kind: QuickPickItemKind.Separator }, ...cells.map(rowOf)];
    if (active > 0) picker.activeItems = [picker.items[active]];
  }, MIN_REDRAW_INTERVAL_MS);

  async function fetchSlopes(): Promise<void> {
    for (const result of cells) {
      if (slopes.has(resultKey(result))) continue;
      const scenario = scenarioOf(result.cell, factors);
      const plot = await server
        .request("simlens/bgpPlot", { uri, measure, scenario }, slopeRequests.token)
        .catch(() => null);
      if (slopeRequests.token.isCancellationRequested) return;
      slopes.set(resultKey(result), null);
      for (const line of plot?.lines ?? []) slopes.set(resultKey(line.result), line.bgp.slope);
      redraws.request();
    }
    picker.busy = false;
  }

  return new Promise<PlanChoice | undefined>((resolve) => {
    const placeholder = "Choose the number of replicates";
    Object.assign(picker, { title: escapeVsCodeMarkup(title), placeholder, busy: true, keepScrollPosition: true });
    picker.onDidAccept(() => {
      const { changes, label, detail = "" } = picker.selectedItems.at(0) ?? { label: "" };
      if (changes) resolve({ label, detail, changes });
    });
    picker.onDidHide(() => resolve(undefined));
    redraws.request();
    picker.show();
    void fetchSlopes();
  }).finally(() => {
    slopeRequests.cancel();
    redraws.dispose();
    picker.dispose();
  });
}
