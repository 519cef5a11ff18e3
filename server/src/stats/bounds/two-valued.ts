// Bounds on the true MCE of a function of proportions, in whatever two values their events are coded.
import { BLOCK_ROWS } from "../blocks";
import { gradientOf, influenceOf } from "../influence";
import type { Moments } from "../moments";
import { scoreInterval } from "../proportion";
import type { Series } from "../series";
import { sizeOf, type Statistic } from "../statistic";
import { CEILING_Z, scoreIntervalBounds, type MceBounds } from "./interval";

type TwoValues = readonly [low: number, high: number];

/** The two values that a series takes, or undefined if it takes fewer or more. */
export function twoValuesOf(x: Series): TwoValues | undefined {
  // The kurtosis is the squared skewness plus 1 for two values, and more otherwise, so most series need not be read.
  const { count, m2, m3, m4 } = x.moments;
  if (m4 / m2 > ((m3 / m2) ** 2 + m2 / count) * (1 + 1e-3)) return undefined;
  const first = x.read(0, 1)[0];
  let second = first;
  for (let from = 0; from < count; from += BLOCK_ROWS) {
    const values = x.read(from, Math.min(from + BLOCK_ROWS, count));
    for (let i = 0; i < values.length; i++) {
      if (values[i] === first || values[i] === second) continue;
      if (second !== first) return undefined;
      second = values[i];
    }
  }
  return first === second ? undefined : [Math.min(first, second), Math.max(first, second)];
}

/**
 * Tells whether the statistic's slope in each mean changes by under a tenth over that mean's Monte Carlo interval, as
 * with a ratio of two coverages but not one of two rare rates. The tenth is a judgement.
 */
function isNearlyLinear({ summaries, combine }: Statistic): boolean {
  const means = summaries.map(({ x }) => x.mean);
  return summaries.every(({ x }, k) => {
    const [down, here, up] = [-1, 0, 1].map((side) =>
      combine(means.with(k, x.mean + side * CEILING_Z * x.standardError)),
    );
    return Math.abs(up - 2 * here + down) <= (0.1 * Math.abs(up - down)) / 2;
  });
}

/** Wilson's bounds for a linear function of one proportion, or for any function of one that is still 0 or 1. */
function oneProportionBounds(statistic: Statistic, [low, high]: TwoValues): MceBounds | undefined {
  const { x } = statistic.summaries[0];
  const [atLow, atHalf, atHigh] = [low, (low + high) / 2, high].map((mean) => statistic.combine([mean]));
  const step = Math.abs(atHigh - atLow);
  const isLinear = Number.isFinite(step) && Math.abs(atHalf - (atLow + atHigh) / 2) <= 1e-9 * step;
  if (!isLinear && x.moments.m2 > 0) return undefined;
  return scoreIntervalBounds((x.mean - low) / (high - low), sizeOf(statistic), step);
}

/** Bounds for the mean of terms that are 0 or ± the step, from Wilson's interval for the share that are not 0. */
export function discordanceBounds({ count, m2, m4 }: Moments, step: number): MceBounds {
  // Events that add up, as in a sum of proportions, give a larger influence than one step. Then m4 / m2 is its square.
  const squaredStep = Math.max(step * step, m4 / m2 || 0);
  const share = Math.min(1, m2 / count / squaredStep);
  const mceAt = (discordant: number): number => Math.sqrt((squaredStep * discordant) / count);
  const range = (z: number): [number, number] => {
    const [low, high] = scoreInterval(share, count, z);
    return [mceAt(low), mceAt(high)];
  };
  return { likely: mceAt(share), range, ceiling: range(CEILING_Z)[1], step };
}

/**
 * Bounds for a function of several proportions. In a paired difference each replicate's influence is 0 or ± the step,
 * so the variance is step² × d, where d is very nearly the share of discordant pairs, and Wilson's interval for d bounds
 * it. It does so too for any influence that is within ± the step, whose square varies less.
 */
function severalProportionsBounds(statistic: Statistic, gaps: readonly number[]): MceBounds | undefined {
  if (!isNearlyLinear(statistic)) return undefined;
  const step = Math.max(...gradientOf(statistic).map((slope, k) => Math.abs(slope) * gaps[k]));
  if (!(step > 0)) return undefined;
  return discordanceBounds(influenceOf(statistic).terms.moments, step);
}

/**
 * Bounds for a function of the means of two-valued series, and undefined for other statistics. A constant series shows
 * no second value, so it has an error only if `areIndicators` says that every series is 0 or 1 by its definition.
 */
export function twoValuedBounds(statistic: Statistic, areIndicators: boolean): MceBounds | undefined {
  const codings: TwoValues[] = [];
  for (const { kind, x } of statistic.summaries) {
    if (kind !== "mean") return undefined;
    const coding: TwoValues | undefined = areIndicators
      ? [0, 1]
      : x.moments.m2 === 0
        ? [x.mean, x.mean]
        : twoValuesOf(x);
    if (!coding) return undefined;
    codings.push(coding);
  }
  const gaps = codings.map(([low, high]) => high - low);
  if (gaps.length > 1) return severalProportionsBounds(statistic, gaps);
  return gaps[0] > 0 ? oneProportionBounds(statistic, codings[0]) : undefined;
}
