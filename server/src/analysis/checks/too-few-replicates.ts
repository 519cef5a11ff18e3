// The warning that Simlens exists to give: one for each measure that needs more replicates, worded for its worst cell.
import { countedIn } from "../../format/counted";
import { cellLabel } from "../../format/labels";
import { formatCount, formatMceOf, formatNumber, formatValue } from "../../format/numbers";
import type { Problem } from "../../protocol/problem";
import { recommendationFor } from "../../protocol/recommendation";
import type { Result } from "../../protocol/result";
import type { Measure } from "../../spec/study";
import type { DetailedResult } from "../detailed-result";
import { nameWithKey } from "../measure-names";
import { hasTooFewToJudge, verdictsInBrief } from "../verdicts-in-brief";
import type { Check, ProblemContext } from "./check";
import { plannedReplicatesFix, withRecommendation } from "./recommended-run";
import { inParentheses, shareOfCells } from "./wording";

function describeWorst(name: string, { unit, where }: Measure, worst: Result): string {
  const tooFew = `Too few ${countedIn(worst)}s`;
  // More replicates may never pass the condition, so min_replicates is not the cause to name.
  if (where && worst.replicates === 0 && worst.failed < worst.present)
    return `${tooFew} to judge ${name}: no usable row passes its "where"`;
  if (worst.status === "unsure") return `${tooFew} to judge ${name}: ${worst.reason ?? ""}`;
  return (
    `${tooFew}: ${name} ${formatValue(worst, unit)} has MCE ${formatMceOf(worst, unit)} at R = ${formatCount(worst.replicates)}, ` +
    `over the ${formatNumber(worst.target, unit)} target${worst.required === null ? ". No R can meet it" : ""}`
  );
}

function measureProblems(context: ProblemContext, results: readonly DetailedResult[]): Problem[] {
  const { study, factors } = context;
  const { counts, tooFewToJudge, leading } = verdictsInBrief(results);
  const open = leading
    .filter((detailed) => detailed.result.status === "short" || hasTooFewToJudge(detailed))
    .map(({ result }) => result);
  if (open.length === 0) return [];
  const [status, count] = counts.short > 0 ? ["short", counts.short] : ["unsure", tooFewToJudge];
  const likeWorst = open.filter((result) => result.status === status);
  const worst = recommendationFor(likeWorst)?.driver ?? likeWorst[0];
  const { measure } = results[0];
  const where = inParentheses(cellLabel(worst, factors), shareOfCells(count, results.length, status));
  const recommendation = worst.recommended === null ? null : context.recommendation;
  const shortfall = describeWorst(nameWithKey(context, measure), measure, worst);
  const message = withRecommendation(context, recommendation, measure.name, `${shortfall}${where}.`);
  const problem = { code: "too-few-replicates", severity: "warning", message, span: measure.span } as const;
  if (!recommendation) return [problem];

  const planned = study.replicates?.value ?? 0;
  if (planned < recommendation.runTo) return [{ ...problem, fix: plannedReplicatesFix(recommendation) }];
  if (open.some(({ recommended }) => recommended === null)) return [problem];
  const assurance = `The planned ${formatCount(planned)} ${recommendation.isStage ? "goes that far" : "should do"}.`;
  return [{ ...problem, severity: "information", message: `${message} ${assurance}` }];
}

export const tooFewReplicates: Check = {
  problems: (context) => [...context.byMeasure.values()].flatMap((results) => measureProblems(context, results)),
};
