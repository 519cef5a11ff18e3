// An MCE is itself an estimate. This says how far off it may be, and when it means nothing at all.
import { aggregatesIn } from "../../spec/expression/syntax";
import { isLogical } from "../../spec/measure-kinds";
import type { Measure } from "../../spec/study";
import { scoreIntervalBounds, type MceBounds } from "../../stats/bounds/interval";
import { gradientOf, INFLUENCE_TOLERANCE, influenceOf } from "../../stats/influence";
import { boundsOfMce } from "../../stats/mce-bounds";
import { kurtosisOf } from "../../stats/moments";
import { withOneValuePerUnit } from "../../stats/pseudo-values";
import type { Series } from "../../stats/series";
import { hasQuantile, seriesOf, sizeOf, squaredSeries, type Statistic } from "../../stats/statistic";
import { fitParetoTail } from "../../stats/tail";

interface MceFigures {
  /** The best guess at the true MCE. It does not assume normal estimates. */
  likely: number;
  /** The ends of a 90% interval for the true MCE. */
  low: number;
  high: number;
  /** An upper bound on the true MCE, which `met` must bring near the target. */
  ceiling: number;
  /** As in `MceBounds`, for two-valued results. */
  step?: number;
}

/** What is known of the true MCE at this number of replicates. */
export interface Reliability extends MceFigures {
  replicates: number;
  /** True when every replicate gave the same result, as if the seed were set inside the loop. */
  looksStuck: boolean;
  /** True when the values never vary, and nothing says how far off one that differs would be. */
  hasNoScale: boolean;
  /** True when the MCE is the SD of the estimates over √R. */
  isMeanOfEstimates: boolean;
  /** The Pareto shape of a tail that is too heavy for the MCE to exist. */
  heavyTail?: number;
  /** True when the normal-theory MCE is under the robust one by more than chance would make it. */
  formulaMisleads: boolean;
}

/** The normal distribution's 95% point, which gives a two-sided 90% interval. */
const Z_90 = 1.645;
/** With fewer replicates, the tail holds under ten values, and no shape can be fitted to it. */
const MIN_REPLICATES_FOR_A_TAIL = 50;

/**
 * Tells whether values are so far from normal that their tail is worth fitting. The sample kurtosis of n normal values
 * is 3 with a standard error of √(24/n), and never comes near 8 of those, however many cells there are.
 */
function hasHighKurtosis(x: Series): boolean {
  return kurtosisOf(x.moments) > Math.max(4.5, 3 + 8 * Math.sqrt(24 / x.cache.size));
}

/**
 * Tells whether the robust MCE is over the normal-theory one beyond chance. On normal estimates their ratio has a
 * standard error of the order of 1/√R. The 9 was tuned by simulation to keep sound studies quiet.
 */
function isRobustMceLarger(statistic: Statistic, robust: number, formula: number): boolean {
  // A ratio of two summaries has no units, and between identical methods both of its MCEs are rounding error.
  if (!statistic.robustMce || (statistic.summaries.length > 1 && robust <= 1e-9)) return false;
  return robust / formula > Math.max(1.25, 1 + 9 / Math.sqrt(sizeOf(statistic)));
}

/**
 * Gives the Pareto shape of a tail that is too heavy to have a moment of this order, which needs a shape under
 * 1/order. A shape ξ that is fitted to k values has the standard error (1 + ξ)/√k.
 */
function shapeIfTooHeavy(x: Series, order: 2 | 4, tolerance = 0): number | undefined {
  if (x.cache.size < MIN_REPLICATES_FOR_A_TAIL || !hasHighKurtosis(x)) return undefined;
  const { shape, count } = fitParetoTail(x.values, tolerance);
  const standardError = (1 + 1 / order) / Math.sqrt(count);
  // A light tail is nearer to 1/4 than to 1/2, and so needs more room for chance.
  return shape > 1 / order + (order === 2 ? 0.5 : 2) * standardError ? shape : undefined;
}

/** The MCE of a mean needs a second moment, and that of a variance a fourth. */
function heavyTailOf(statistic: Statistic): number | undefined {
  if (hasQuantile(statistic)) return undefined;
  const squared = squaredSeries(statistic);
  if (squared.length > 0) return squared.map((x) => shapeIfTooHeavy(x, 4)).find((shape) => shape !== undefined);
  const { terms } = influenceOf(withOneValuePerUnit(statistic));
  return shapeIfTooHeavy(
    terms,
    2,
    statistic.summaries.length > 1 || statistic.units ? INFLUENCE_TOLERANCE * terms.sd : 0,
  );
}

/** Tells whether every series of a measure is 0 or 1 by its definition, as in `coverage` or `mean(p < 0.05)`. */
function isOfIndicators({ of }: Measure): boolean {
  if (of.kind === "built-in") return of.measure.isProportion === true;
  return aggregatesIn(of.expression).every(({ name, x }) => name === "share" || (name === "mean" && isLogical(x)));
}

function isConstant({ moments }: Series): boolean {
  return moments.m2 === 0;
}

/** A seed that is set inside the loop repeats some arbitrary number, while an exact 0 or 1 can well be every result. */
function looksStuck(x: Series): boolean {
  return isConstant(x) && x.mean !== 0 && x.mean !== 1;
}

/** Tells whether the statistic is the mean of the estimates, but for a shift or a change of sign. */
function isMeanOf(estimates: Series, statistic: Statistic): boolean {
  const { kind, x } = statistic.summaries[0];
  if (kind !== "mean" || statistic.summaries.length > 1 || statistic.units) return false;
  const isSame = (a: number, b: number): boolean => Math.abs(a / b - 1) < 1e-6;
  return isSame(x.sd, estimates.sd) && isSame(Math.abs(gradientOf(statistic)[0]), 1);
}

function figuresOf({ likely, range, ceiling, step }: MceBounds, mce: number): MceFigures {
  const [low, high] = range(Z_90);
  return { likely, low: Math.min(low, mce), high: Math.max(high, mce), ceiling, step };
}

export function reliabilityOf(
  statistic: Statistic,
  mce: number,
  measure: Measure,
  replicates: number,
  estimates: readonly Series[],
): Reliability {
  const series = seriesOf(statistic);
  const areIndicators = isOfIndicators(measure);
  const areDependent = measure.mce === "batch_means";
  const bounds = boundsOfMce(statistic, mce, { areDependent, areIndicators });
  // Beside estimates that vary, a known se or the width that follows from it is constant by design.
  const mayBeFixed = measure.of.kind === "built-in" && !estimates.every(isConstant);
  const { likely, low, high, ceiling, step } = figuresOf(bounds, mce);
  return {
    replicates,
    likely,
    low,
    high,
    ceiling,
    step,
    looksStuck: (estimates.length > 0 ? estimates : series).every(looksStuck),
    hasNoScale: !areIndicators && !mayBeFixed && series.every(isConstant),
    isMeanOfEstimates: !areDependent && !measure.across && estimates.length > 0 && isMeanOf(estimates[0], statistic),
    heavyTail: bounds.step === undefined ? heavyTailOf(statistic) : undefined,
    formulaMisleads: measure.mce === "formula" && isRobustMceLarger(statistic, bounds.likely, mce),
  };
}

/** The reliability of an MCE about which there is no doubt. */
export function withCertainMce(reliability: Reliability, mce: number): Reliability {
  const certain = { ...reliability };
  certain.likely = certain.low = certain.high = certain.ceiling = mce;
  return certain;
}

/** The reliability of a constant result, once it is known to be a count of events that each move it by `step` / R. */
export function withKnownStep(reliability: Reliability, step: number): Reliability {
  return { ...reliability, ...figuresOf(scoreIntervalBounds(0, reliability.replicates, step), 0), hasNoScale: false };
}
