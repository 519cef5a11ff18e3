import { cellLabel, formatCount, formatNumber } from "../../protocol/format";
import type { Problem } from "../../protocol/problem";
import type { Factors } from "../../protocol/result";
import type { Study } from "../../spec/study";
import type { CellRows } from "../dataset";
import { levelsOf } from "../design";
import type { Counts } from "../roster";
import { aside, highest, shareOfCells } from "./wording";

/** A smaller share of failures, in every cell, is only information. */
const WORRYING_SHARE = 0.01;

export function failureProblems(study: Study, factors: Factors, counts: ReadonlyMap<CellRows, Counts>): Problem[] {
  const failing = [...counts].filter(([, { failed }]) => failed > 0);
  if (failing.length === 0) return [];
  const [cell, { failed, present }] = highest(failing, ([, own]) => own.failed / own.present);
  const label = cellLabel({ cell: levelsOf(cell, factors), versus: null }, factors);
  const message =
    `${formatCount(failed)} of ${formatCount(present)} replicates failed, or ${formatNumber(failed / present, "percent", 2)}` +
    `${aside(label, shareOfCells(failing.length, counts.size, "affected"))}. The measures leave them out.`;
  const severity = failed / present < WORRYING_SHARE ? "information" : "warning";
  return [{ code: "failed-replicates", severity, message, span: study.resultsSpan }];
}
