import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import { binomialCdf, tQuantile } from "./on-demand";

let lastZ = { probability: 0.5, z: 0 };

/** Every cell asks for the same one. */
export function zQuantile(probability: number): number {
  if (probability !== lastZ.probability) lastZ = { probability, z: normalQuantile(probability, 0, 1) };
  return lastZ.z;
}

export function zDensity(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** The chance of a count at least as far out as this one, on its own side of the mean. */
export function binomialTail(count: number, trials: number, chance: number): number {
  return count <= trials * chance
    ? binomialCdf(count, trials, chance)
    : binomialCdf(trials - count, trials, 1 - chance);
}

/**
 * From here on, five terms of the expansion below are exact to about 1e-12. It matters because Welch's and
 * Satterthwaite's degrees of freedom differ on every row, and the general algorithm takes microseconds.
 */
const MANY_DEGREES = 300;

/** Student's quantile as a series in 1/df: Abramowitz and Stegun, 26.7.5. */
function expandedT(z: number, df: number): number {
  const z2 = z * z;
  const g1 = (z2 + 1) / 4;
  const g2 = ((5 * z2 + 16) * z2 + 3) / 96;
  const g3 = (((3 * z2 + 19) * z2 + 17) * z2 - 15) / 384;
  const g4 = ((((79 * z2 + 776) * z2 + 1482) * z2 - 1920) * z2 - 945) / 92160;
  return z * (1 + (g1 + (g2 + (g3 + g4 / df) / df) / df) / df);
}

/** The two-sided critical value as a function of the degrees of freedom. Where they are missing it is the normal one. */
export function criticalValues(level: number): (df: number) => number {
  const probability = (1 + level) / 2;
  const z = zQuantile(probability);
  const known = new Map<number, number>();
  return (df) => {
    if (Number.isNaN(df)) return z;
    if (df >= MANY_DEGREES) return expandedT(z, df);
    const critical = known.get(df) ?? tQuantile(probability, df);
    if (known.size < 1000) known.set(df, critical);
    return critical;
  };
}
