// Gives a measure's constant results the scale that its other cells show, if those all take two values the same step
// apart. A column of rejections is then a proportion even in the cells where power is 100%.
import { piecewise } from "../../task/pieces";
import type { Estimate } from "./estimate";
import { withKnownStep } from "./reliability";

interface Steps {
  /** The first, least and greatest step of the results that vary. A result that takes more than two values gives NaN. */
  steps: number[];
  hasConstant: boolean;
}

const stepsOfPieces = piecewise((piece: readonly { estimate: Estimate }[]): Steps => {
  const steps: number[] = [];
  let hasConstant = false;
  for (const { estimate } of piece) {
    const { reliability } = estimate;
    hasConstant ||= reliability?.hasNoScale === true;
    if (reliability?.hasNoScale !== false) continue;
    const { step = NaN } = reliability;
    if (Number.isNaN(step)) return { steps: [NaN], hasConstant };
    if (steps.length === 0) steps.push(step, step, step);
    steps[1] = Math.min(steps[1], step);
    steps[2] = Math.max(steps[2], step);
  }
  return { steps, hasConstant };
});

/** The step that a measure's results share. It is undefined if there is none, or if no result needs it. */
export function sharedStepOf(results: readonly { estimate: Estimate }[]): number | undefined {
  const pieces = stepsOfPieces(results);
  if (!pieces.some(({ hasConstant }) => hasConstant)) return undefined;
  const steps = pieces.flatMap(({ steps }) => steps);
  return steps.every((step) => Math.abs(step / steps[0] - 1) < 1e-6) ? steps.at(0) : undefined;
}

/** Returns the same estimate unless it is constant. */
export function withSharedStep(estimate: Estimate, step: number): Estimate {
  const { reliability, estimateSd } = estimate;
  if (!reliability?.hasNoScale) return estimate;
  // Without estimates, it was only the coding that looked like a stuck seed.
  const looksStuck = reliability.looksStuck && estimateSd === 0;
  return { ...estimate, reliability: { ...withKnownStep(reliability, step), looksStuck } };
}
