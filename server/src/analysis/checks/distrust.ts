// Words "The MCE of bias cannot be trusted: …" for the checks that have a reason to say it.
import { greatest } from "d3-array";
import { cellLabel } from "../../format/labels";
import type { Fix, Problem, ProblemCode } from "../../protocol/problem";
import { isOpen, type MceMethod } from "../../protocol/result";
import type { Measure } from "../../spec/study";
import { memoized } from "../../task/memoized";
import { concatenated, piecewise } from "../../task/pieces";
import type { DetailedResult } from "../detailed-result";
import { nameWithKey } from "../measure-names";
import type { UnsureReason } from "../verdict/unsure";
import { hasTooFewToJudge, verdictsInBrief } from "../verdicts-in-brief";
import type { ProblemContext } from "./check";
import { withRecommendation } from "./recommended-run";
import { inParentheses, shareOfCells, subjectOf } from "./wording";

export interface DistrustedResult {
  detailed: DetailedResult;
  reason: UnsureReason;
}

export interface DistrustWording {
  code: ProblemCode;
  advice?: (detailed: DetailedResult) => string;
  /** Set when more replicates will help, so that the message leads with how many. */
  needsMore?: boolean;
  /** The MCE method that a quick fix switches to. */
  betterMethod?: MceMethod;
}

export const hasShort = (results: readonly DetailedResult[]): boolean => verdictsInBrief(results).counts.short > 0;

/** A piece's results with a reason: all of them, and those whose reason is more than an imprecise MCE. */
const distrustedPieces = piecewise((piece: readonly DetailedResult[]) => {
  const all: DistrustedResult[] = [];
  for (const detailed of piece) {
    const reason = detailed.fault ?? detailed.unsureReason;
    if (reason && !hasTooFewToJudge(detailed)) all.push({ detailed, reason });
  }
  return { all, serious: all.filter(({ reason }) => reason.kind !== "imprecise") };
});

/** The results whose MCE cannot be trusted. That matters even without a target, since the MCE will be published. */
export const distrustedResults = memoized(({ byMeasure }: ProblemContext): DistrustedResult[] =>
  concatenated(
    [...byMeasure.values()].flatMap((results) => {
      // While some cells are plainly short, it is too soon to mention those that are nearly there.
      const kind = hasShort(results) ? "serious" : "all";
      return distrustedPieces(results).map((piece) => piece[kind]);
    }),
  ),
);

function fixFor(method: MceMethod | undefined, measures: readonly Measure[]): Fix | undefined {
  if (!method || measures.every(({ mce }) => mce === "bootstrap")) return undefined;
  return {
    title: `Use mce: ${method}`,
    change: { kind: "mce", method, measure: measures.length === 1 ? measures[0].name : undefined },
  };
}

/** Picks the cell to name among results that share one kind of reason. */
function severityOf({ detailed: { verdictInputs, estimate, result }, reason }: DistrustedResult): number {
  if (reason.kind === "formula") return (estimate.reliability?.likely ?? 0) / estimate.mce;
  return verdictInputs.objection?.inflation ?? estimate.reliability?.heavyTail ?? result.required ?? 0;
}

/** One problem for results that share one kind of reason, on the first of their measures that has a target. */
export function distrustProblems(
  context: ProblemContext,
  distrusted: readonly DistrustedResult[],
  { code, advice, needsMore, betterMethod }: DistrustWording,
): Problem[] {
  const { factors, byMeasure } = context;
  const measures = [...new Set(distrusted.map(({ detailed }) => detailed.measure))];
  const named = measures.find(({ target }) => target) ?? measures[0];
  const ofNamed = distrusted.filter(({ detailed }) => detailed.measure === named);
  const worst = greatest(ofNamed, severityOf) ?? ofNamed.at(0);
  if (!worst) return [];
  const { detailed, reason } = worst;
  const others = measures.filter((measure) => measure !== named).map(({ name }) => name);
  const where = inParentheses(
    cellLabel(detailed.result, factors),
    shareOfCells(ofNamed.length, byMeasure.get(named.name)?.length ?? 1, "affected"),
  );
  const sentences = [
    `The MCE of ${nameWithKey(context, named)} cannot ${reason.kind === "imprecise" ? "yet " : ""}be trusted: ${reason.text}${where}.`,
    advice?.(detailed),
    others.length > 0 && `This also holds for ${others.join(", ")}.`,
  ];
  const recommendation = needsMore && isOpen(detailed.result) ? context.recommendation : null;
  const message = withRecommendation(context, recommendation, named.name, sentences.filter(Boolean).join(" "));
  const fix = fixFor(betterMethod, measures);
  return [{ code, severity: "warning", message, span: named.span, subject: subjectOf(detailed.result), fix }];
}
