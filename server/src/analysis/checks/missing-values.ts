// Reports the replicates that a measure skipped although they did not fail, and the methods that give no se.
import { greatest } from "d3-array";
import type { FileProblem } from "../../dataset/dataset";
import { cellLabel } from "../../format/labels";
import { formatCount } from "../../format/numbers";
import { pickLevels, type Factors } from "../../protocol/result";
import { piecewiseFilter } from "../../task/pieces";
import type { DetailedResult } from "../detailed-result";
import type { Check, ProblemContext } from "./check";
import { formatShare, inParentheses, listed, severityOfLoss, shareOfCells, subjectOf } from "./wording";

/** The result that skipped the largest share of its replicates, among one measure's. */
export interface WorstSkip {
  detailed: DetailedResult;
  skipped: number;
  /** The replicates that the measure would have used if none lacked a value. */
  total: number;
  affectedCount: number;
}

const withSkips = piecewiseFilter(({ estimate }: DetailedResult) => Boolean(estimate.account.skipped));

export function worstSkipOf(results: readonly DetailedResult[]): WorstSkip | undefined {
  const affected = withSkips(results).map((detailed) => {
    const { account, replicates } = detailed.estimate;
    const { skipped = 0 } = account;
    return { detailed, skipped, total: skipped + replicates };
  });
  const worst = greatest(affected, ({ skipped, total }) => skipped / total);
  return worst && { ...worst, affectedCount: affected.length };
}

function skipProblems(results: readonly DetailedResult[], factors: Factors): FileProblem[] {
  const worst = worstSkipOf(results);
  if (!worst) return [];
  const { detailed, skipped, total, affectedCount } = worst;
  const { measure, result } = detailed;
  const message =
    `${measure.name} skips ${formatCount(skipped)} of ${formatCount(total)} replicates that did not fail, or ${formatShare(skipped / total)}, for lack of a value that it needs` +
    `${inParentheses(cellLabel(result, factors), shareOfCells(affectedCount, results.length, "affected"))}. ` +
    "It describes only the others, and is biased if they differ.";
  const severity = severityOfLoss(skipped / total);
  return [{ code: "missing-values", severity, message, span: measure.span, subject: subjectOf(result) }];
}

/** Says who gives no se, as in "for lasso and ridge". The phrase is empty when that is the whole study. */
export function describeLackOfSe(
  { study, factors, cells }: Pick<ProblemContext, "study" | "factors" | "cells">,
  nameOfCell = cellLabel,
): string | undefined {
  const lacking = cells.filter(({ cell }) => cell.lacksSe);
  if (lacking.length === 0) return undefined;
  if (lacking.length === cells.length) return "";
  const estimatorFactors = [...factors.scenario.slice(study.scenario.length), ...factors.method];
  const labels = lacking.map(({ levels }) =>
    nameOfCell({ cell: pickLevels(levels, estimatorFactors), versus: null }, factors),
  );
  return ` for ${listed([...new Set(labels)])}`;
}

/** One method without an se is usual. A study without any has more likely lost its column. */
function lackOfSeProblems(context: ProblemContext): FileProblem[] {
  const who = describeLackOfSe(context);
  if (who === undefined) return [];
  const message = `No replicate has an se${who}. That is not counted as a failure, and the measures that need an se have no value or verdict there.`;
  const severity = who === "" ? "warning" : "information";
  return [{ code: "missing-values", severity, message, span: context.study.roles.se?.span }];
}

export const missingValues: Check = {
  problems: (context) => [
    ...[...context.byMeasure.values()].flatMap((results) => skipProblems(results, context.factors)),
    ...lackOfSeProblems(context),
  ],
};
