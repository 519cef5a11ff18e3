// Bounds on the true MCE of a statistic that the delta method turns into a mean.
import { batchMeansOf } from "../batch-means";
import { INFLUENCE_TOLERANCE, influenceOf } from "../influence";
import { kurtosisOf, lagOneCorrelation } from "../moments";
import type { Series } from "../series";
import { sizeOf, squaredSeries, summaryValue, type Statistic } from "../statistic";
import { CEILING_Z, logNormalBounds, scoreIntervalBounds, type MceBounds } from "./interval";

/** The kurtosis of the square of a normal variable. */
const SQUARED_NORMAL_KURTOSIS = 15;

/**
 * The share of the values that differ from one that most of them take, as the selected ones among lasso estimates do,
 * or 1 if there is no such value. The candidate comes from Boyer and Moore's majority vote.
 */
function activeShareOf(x: Series): number {
  // Normal values in under half of the replicates have a kurtosis over 6. Below that the share would change little.
  if (!(kurtosisOf(x.moments) > 6)) return 1;
  const { values } = x;
  const tolerance = INFLUENCE_TOLERANCE * x.sd;
  let [candidate, lead, active] = [0, 0, 0];
  for (let i = 0; i < values.length; i++) {
    if (lead === 0) candidate = values[i];
    lead += Math.abs(values[i] - candidate) <= tolerance ? 1 : -1;
  }
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i] - candidate) > tolerance) active++;
  return active > 0 && active < values.length / 2 ? active / values.length : 1;
}

/** In large samples the log of an SD has variance (κ − 1) / (4 (R − 1)), where κ is the kurtosis. */
function logErrorOfSd(kurtosis: number, size: number): number {
  return Math.sqrt((kurtosis - 1) / (4 * (size - 1)));
}

/**
 * The error of a mean's log MCE, from a cautious guess at the kurtosis. A sample that happens to lack its tail has too
 * small an MCE and too small a kurtosis at once, so any kurtosis over the normal's 3 is squared, which is tuned. Values
 * of kurtosis κ in a share q of the replicates have the kurtosis κ / q, and only κ says anything of a tail.
 */
function logErrorForMean(terms: Series, kurtosis: number): number {
  const share = activeShareOf(terms);
  return logErrorOfSd(Math.max(3, kurtosis * share) ** 2 / 3 / share, terms.cache.size);
}

/**
 * The least error of the log MCE of a mean of squares, given the kurtosis of what is squared. Most samples of t(5) show
 * a kurtosis near 5 and an MCE a third too small, so the bound rises quickly once the kurtosis is two standard errors,
 * of √(24 / R), over 3. It stops at 1.9 times the MCE at R = 400, which the bound for skewed values passes anyway. The
 * powers and the 1.9 are tuned.
 */
function logErrorForUnseenTail(kurtosis: number, size: number): number {
  const excess = Math.max(1, kurtosis / (3 + 2 * Math.sqrt(24 / size)));
  const rising = logErrorOfSd(SQUARED_NORMAL_KURTOSIS, size) + (3 * Math.log(excess)) / CEILING_Z;
  return Math.min(rising, (Math.log(1.9) * (400 / size) ** 0.25) / CEILING_Z);
}

/** Tells whether the statistic is the square root of its one summary, as an SD is of a variance. */
function isRoot({ summaries, combine }: Statistic): boolean {
  return summaries.length === 1 && combine([4]) === 2 * combine([1]);
}

/** As `logErrorForMean`, for a statistic that averages the squares of some series. The powers are tuned. */
function logErrorForSquares(statistic: Statistic, kurtosis: number): number {
  const squared = squaredSeries(statistic);
  const { size } = squared[0].cache;
  const shares = squared.map(activeShareOf);
  const ownKurtosis = squared.reduce((most, { moments }, k) => Math.max(most, kurtosisOf(moments) * shares[k] || 3), 3);
  const ratio = ownKurtosis / 3;
  // A kurtosis near R comes from one far value, which has already raised the MCE, so it is capped at R / 10.
  const cautious = Math.max(
    Math.min(kurtosis, size / 10) * ratio ** 1.5,
    (SQUARED_NORMAL_KURTOSIS * ratio ** 3.25) / shares.reduce((a, b) => Math.min(a, b)),
  );
  // A missing tail lowers the variance too, which enters a root's MCE only by its root. The three quarters are tuned.
  const unseenTail = (isRoot(statistic) ? 0.75 : 1) * logErrorForUnseenTail(ownKurtosis, size);
  return Math.max(logErrorOfSd(cautious, size), unseenTail);
}

/**
 * Bounds for a comparison of two methods that have never yet differed, and undefined for other statistics. They may do
 * so as often as an event that has never yet happened. It is a judgement that they would then differ as two independent
 * replicates do, by √2 times the SD of one method's influence.
 */
export function identicalPairBounds({ summaries, combine }: Statistic): MceBounds | undefined {
  if (summaries.length !== 2) return undefined;
  const [first, second] = summaries;
  if (first.kind !== second.kind || first.x.mean !== second.x.mean || first.x === second.x) return undefined;
  const others = second.x.values;
  if (!first.x.values.every((value, i) => value === others[i])) return undefined;
  const held = summaryValue(second);
  const { terms, scale } = influenceOf({ summaries: [first], combine: (values) => combine([values[0], held]) });
  return scoreIntervalBounds(0, terms.cache.size, Math.SQRT2 * scale * terms.sd);
}

/** Bounds around the delta-method MCE, which is proportional to the SD of the replicates' influence. */
export function smoothBounds(statistic: Statistic): MceBounds {
  const { terms, scale } = influenceOf(statistic);
  const kurtosis = Math.max(3, kurtosisOf(terms.moments) || 3);
  return logNormalBounds(
    scale * terms.standardError,
    logErrorOfSd(kurtosis, sizeOf(statistic)),
    squaredSeries(statistic).length > 0 ? logErrorForSquares(statistic, kurtosis) : logErrorForMean(terms, kurtosis),
  );
}

/**
 * Bounds around a batch-means MCE. Batches that are too short for the chain have means with a lag-one correlation ρ,
 * and if these follow an AR(1) process the true MCE is √((1 + ρ) / (1 − ρ)) times larger. The log of the SD of k normal
 * means has a standard error of 1 / √(2 (k − 1)).
 */
export function batchMeansBounds(statistic: Statistic, mce: number): MceBounds {
  const { means } = batchMeansOf(influenceOf(statistic).terms.values);
  const correlation = Math.min(0.99, Math.max(0, lagOneCorrelation(means) || 0));
  return logNormalBounds(mce * Math.sqrt((1 + correlation) / (1 - correlation)), 1 / Math.sqrt(2 * (means.length - 1)));
}
