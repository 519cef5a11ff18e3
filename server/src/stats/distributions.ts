import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import { binomialCdf, incompleteBeta, normalCdf, tQuantile } from "./on-demand";

const MAX_CACHED_Z_QUANTILES = 16;
const cachedZQuantiles = new Map<number, number>();

/** The standard normal quantile. The latest answers are cached, because every cell asks for the same few. */
export function zQuantile(probability: number): number {
  let z = cachedZQuantiles.get(probability);
  if (z !== undefined) return z;
  if (cachedZQuantiles.size === MAX_CACHED_Z_QUANTILES) cachedZQuantiles.clear();
  cachedZQuantiles.set(probability, (z = normalQuantile(probability, 0, 1)));
  return z;
}

export function zDensity(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** P(T > t) for Student's t. A missing df gives the normal, as it does for critical values. */
export function upperTail(t: number, df: number): number {
  if (Number.isNaN(t) || df <= 0) return NaN;
  if (!Number.isFinite(df)) return normalCdf(-t);
  // Of the two equal forms, the one with the smaller argument loses no digits.
  const square = t * t;
  const bothTails =
    square < df
      ? incompleteBeta(square / (df + square), 0.5, df / 2, true)
      : incompleteBeta(df / (df + square), df / 2, 0.5, false);
  return t > 0 ? bothTails / 2 : 1 - bothTails / 2;
}

/** A one-sided binomial p-value: P(X ≤ count) if the count is at most its expectation, and otherwise P(X ≥ count). */
export function binomialTail(count: number, trials: number, probability: number): number {
  return count <= trials * probability
    ? binomialCdf(count, trials, probability)
    : binomialCdf(trials - count, trials, 1 - probability);
}

/**
 * With this many degrees of freedom, five terms of the expansion below are exact to about 1e-12. Speed matters because
 * Welch's and Satterthwaite's degrees of freedom differ on every row, and the general algorithm takes microseconds.
 */
const MIN_DF_FOR_EXPANSION = 300;
const MAX_CACHED_CRITICAL_VALUES = 1000;

/** Student's quantile as a series in 1/df: Abramowitz and Stegun, 26.7.5. */
function tQuantileByExpansion(z: number, df: number): number {
  const z2 = z * z;
  const g1 = (z2 + 1) / 4;
  const g2 = ((5 * z2 + 16) * z2 + 3) / 96;
  const g3 = (((3 * z2 + 19) * z2 + 17) * z2 - 15) / 384;
  const g4 = ((((79 * z2 + 776) * z2 + 1482) * z2 - 1920) * z2 - 945) / 92160;
  return z * (1 + (g1 + (g2 + (g3 + g4 / df) / df) / df) / df);
}

/**
 * Gives the two-sided t critical value as a function of the degrees of freedom. A missing df gives the normal value.
 */
export function criticalValues(level: number): (df: number) => number {
  const probability = (1 + level) / 2;
  const z = zQuantile(probability);
  const criticalByDf = new Map<number, number>();
  return (df) => {
    if (Number.isNaN(df)) return z;
    if (df >= MIN_DF_FOR_EXPANSION) return tQuantileByExpansion(z, df);
    const critical = criticalByDf.get(df) ?? tQuantile(probability, df);
    if (criticalByDf.size < MAX_CACHED_CRITICAL_VALUES) criticalByDf.set(df, critical);
    return critical;
  };
}
