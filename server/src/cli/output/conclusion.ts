import { awaitsResults, hasResults, notBegunIn } from "../../analysis";
import { resultLabel } from "../../format/labels";
import { countNotBegun } from "../../format/not-begun";
import { formatCount, plural } from "../../format/numbers";
import { describeRecommendation } from "../../format/recommendation";
import { countByStatus } from "../../protocol/result";
import type { Study } from "../../spec/study";
import type { CheckOutcome } from "../../workspace/check-study";
import { EXIT } from "../exit-codes";

export interface Conclusion {
  exitCode: number;
  /** The answer to "have I run enough?" */
  sentence: string;
}

export function conclusionOf({ analysis, problems }: CheckOutcome): Conclusion {
  if (!analysis) {
    const errors = problems.filter(({ severity }) => severity === "error").length;
    return { exitCode: EXIT.error, sentence: `No verdict: ${plural(errors, "error")} to fix first.` };
  }
  const notBegun = countNotBegun(notBegunIn(analysis.declared).length);
  if (!hasResults(analysis)) {
    const sentence = `Not enough: there are no results yet${notBegun ? `; ${notBegun}` : ""}.`;
    return { exitCode: EXIT.notEnough, sentence };
  }

  const { short, unsure, met } = countByStatus(analysis.results);
  if (short + unsure > 0 || notBegun) {
    const counts = Object.entries({ short, unsure, met }).filter(([, count]) => count > 0);
    const countsText = [
      ...(notBegun ? [notBegun] : []),
      ...counts.map(([status, count]) => `${formatCount(count)} ${status}`),
    ].join(", ");
    const { recommendation } = analysis;
    const advice = recommendation ? `${describeRecommendation(recommendation)}. ` : "";
    const source =
      recommendation && analysis.results.length > 1
        ? `; ${resultLabel(recommendation.driver, analysis.factors)} needs the most`
        : "";
    return { exitCode: EXIT.notEnough, sentence: `${advice}Not enough: ${countsText}${source}.` };
  }
  if (awaitsResults(analysis)) {
    return { exitCode: EXIT.notEnough, sentence: "Not enough: a listed method or estimand has no results yet." };
  }
  if (met === 0) return { exitCode: EXIT.ok, sentence: "No verdict: no result has a target." };
  const targets = met === 1 ? "the target is" : `all ${formatCount(met)} targets are`;
  return { exitCode: EXIT.ok, sentence: `Enough: ${targets} met.` };
}

function hasTarget({ measures }: Study): boolean {
  return measures.some(({ target }) => target);
}

/** For the commands that wait on targets, a study that is "enough" only because it has none is an error. */
export const NO_TARGET: Conclusion = {
  exitCode: EXIT.error,
  sentence: "Stopped: no result has a target to reach. Give a measure one, as in bias: { target: 0.005 }.",
};

/** The conclusion that ends a wait for every target to be met, or undefined while the wait should go on. */
export function finalConclusion(outcome: CheckOutcome): Conclusion | undefined {
  const { analysis } = outcome;
  if (analysis && !hasTarget(analysis.study)) return NO_TARGET;
  const conclusion = conclusionOf(outcome);
  if (conclusion.exitCode === EXIT.notEnough) return undefined;
  return analysis?.results.every(({ status }) => status === "none") ? NO_TARGET : conclusion;
}
