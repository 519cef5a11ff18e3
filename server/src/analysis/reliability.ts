// An MCE is itself an estimate. This says how far off it may be.
import type { MceMethod } from "../protocol/result";
import { batchMeansOf } from "../stats/batch-means";
import { influenceOf } from "../stats/influence";
import { isBinary, kurtosisOf, lagOneCorrelation } from "../stats/moments";
import { proportionMceRange } from "../stats/proportion";
import { sizeOf, type Statistic } from "../stats/statistic";

/** What is known of the true MCE at so many replicates. */
export interface Reliability {
  replicates: number;
  /** The best guess at it that does not assume normal estimates. */
  likely: number;
  /** The ends of a 90% interval. */
  low: number;
  high: number;
}

/** The true MCE is near `likely`; `range` gives its bounds at so many standard errors. */
interface Spread {
  likely: number;
  range: (z: number) => [number, number];
}

const Z_90 = 1.645;
/** However little is known, the true MCE is taken to be within this factor. */
const WIDEST = 10;

/**
 * `error` is the standard error of log MCE. An MCE that came out too small also makes its own error look small, so
 * the upper bound takes the error at the bound, as a score interval does. That gives the squared term.
 */
function logNormal(likely: number, error: number, upperError = error): Spread {
  const factor = (exponent: number): number => Math.min(WIDEST, Math.exp(exponent));
  return {
    likely,
    range: (z) => [likely / factor(z * error), likely * factor(z * upperError + (z * upperError) ** 2)],
  };
}

/** For a function of the mean of zeros and ones, which has an error even when they are all the same. */
function ofProportion({ summaries, combine }: Statistic): Spread | undefined {
  const [{ kind, x }] = summaries;
  if (summaries.length > 1 || kind !== "mean" || !isBinary(x.moments)) return undefined;
  const [none, half, all] = [0, 0.5, 1].map((share) => combine([share]));
  const slope = Math.abs(all - none);
  if (!(Math.abs(half - (none + all) / 2) <= 1e-9 * slope)) return undefined;
  const range = (z: number): [number, number] => {
    const [low, high] = proportionMceRange(x.mean, x.sheet.size, z);
    return [slope * low, slope * high];
  };
  return { likely: range(0)[1], range };
}

/** How many times the normal's the kurtosis is, of the heaviest-tailed values that the statistic squares. */
export function heavinessOf({ summaries, squared }: Statistic): number {
  const bases = [...summaries.filter(({ kind }) => kind !== "mean").map(({ x }) => x), ...(squared ? [squared] : [])];
  return Math.max(1, ...bases.map(({ moments }) => kurtosisOf(moments) / 3 || 1));
}

/** The variance of a sample variance is set by the kurtosis: here, that of each replicate's influence. */
function ofSmooth(statistic: Statistic): Spread {
  const { terms, scale } = influenceOf(statistic);
  const errorAt = (kurtosis: number): number => Math.sqrt((kurtosis - 1) / (4 * (sizeOf(statistic) - 1)));
  const kurtosis = Math.max(3, kurtosisOf(terms.moments) || 3);
  // The kurtosis of squares is an eighth moment, and a sample from a heavy tail nearly always understates it.
  return logNormal(scale * terms.standardError, errorAt(kurtosis), errorAt(kurtosis * heavinessOf(statistic) ** 2));
}

/** A quantile's bootstrap SD settles only as the fourth root of R p (1 − p): Hall and Martin (1988). */
function ofQuantiles(statistic: Statistic, mce: number): Spread {
  const tails = statistic.summaries.map((summary) =>
    summary.kind === "quantile" ? summary.probability * (1 - summary.probability) : 1,
  );
  return logNormal(mce, 0.53 * (sizeOf(statistic) * Math.min(...tails)) ** -0.25);
}

/** Batches that are too short for the chain are themselves correlated, and their MCE is too small by about this. */
function ofBatches(statistic: Statistic, mce: number): Spread {
  const { means } = batchMeansOf(influenceOf(statistic).terms.values);
  const correlation = Math.min(0.99, Math.max(0, lagOneCorrelation(means) || 0));
  return logNormal(mce * Math.sqrt((1 + correlation) / (1 - correlation)), 1 / Math.sqrt(2 * (means.length - 1)));
}

function spreadOf(statistic: Statistic, mce: number, method: MceMethod): Spread {
  if (statistic.summaries.some(({ kind }) => kind === "quantile")) return ofQuantiles(statistic, mce);
  if (method === "batch_means") return ofBatches(statistic, mce);
  return ofProportion(statistic) ?? ofSmooth(statistic);
}

export function reliabilityOf(statistic: Statistic, mce: number, method: MceMethod): Reliability {
  const { likely, range } = spreadOf(statistic, mce, method);
  const [low, high] = range(Z_90);
  return { replicates: sizeOf(statistic), likely, low: Math.min(low, mce), high: Math.max(high, mce) };
}
