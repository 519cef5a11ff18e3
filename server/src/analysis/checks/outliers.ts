import type { OutlierRule } from "../../spec/study";
import { quantileOf } from "../../stats/quantile";
import { extremesOf, roughQuantiles } from "../../stats/rough";

export interface Outlier {
  position: number;
  role: "estimate" | "se";
  /** For an estimate, robust SDs from the median. For an se, times the sound ones. */
  distance: number;
}

/** With fewer, the quartiles are too unsteady to measure by. */
const FEWEST = 20;
/** A normal distribution's interquartile range, in SDs. */
const IQR_IN_SDS = 1.349;

/**
 * The typical se of the fits that worked. The median would not do: under separation most fits can be broken. But a
 * broken se is far larger than the estimates' own spread, and a sound one is not.
 */
function soundSe(ses: Float64Array, estimates: Float64Array | undefined): number {
  const positive = ses.filter((se) => se > 0);
  if (!estimates) return quantileOf(positive, 0.5);
  const spread = quantileOf(estimates, 0.9) - quantileOf(estimates, 0.1);
  const ceiling = Math.max(5 * spread, 10 * extremesOf(positive)[0]);
  return quantileOf(
    positive.filter((se) => se <= ceiling),
    0.5,
  );
}

function wildSes(ses: Float64Array, estimates: Float64Array | undefined, times: number): Outlier[] {
  const [least, most] = extremesOf(ses);
  if (most <= times * least) return [];
  const sound = soundSe(ses, estimates);
  return beyond(
    ses.map((se) => se / sound),
    times,
    "se",
  );
}

function wildEstimates(estimates: Float64Array, sound: Float64Array, sds: number): Outlier[] {
  // Exact quartiles cost more than all else here, and are needed only when some value comes near the limit.
  const [least, most] = extremesOf(estimates);
  const [lowish, middle, highish] = roughQuantiles(sound, [0.25, 0.5, 0.75]);
  if (Math.max(most - middle, middle - least) < (0.6 * sds * (highish - lowish)) / IQR_IN_SDS) return [];

  const [low, lower, median, upper, high] = [0.1, 0.25, 0.5, 0.75, 0.9].map((p) => quantileOf(sound, p));
  // Where most estimates are one value, as at a boundary, the others are not outliers for that.
  if (upper - lower <= 1e-3 * (high - low)) return [];
  return beyond(
    estimates.map((estimate) => (Math.abs(estimate - median) * IQR_IN_SDS) / (upper - lower)),
    sds,
    "estimate",
  );
}

function beyond(distances: Float64Array, limit: number, role: Outlier["role"]): Outlier[] {
  const found: Outlier[] = [];
  distances.forEach((distance, position) => {
    if (distance > limit) found.push({ position, role, distance });
  });
  return found;
}

/** Each replicate at most once. Estimates are measured against those of the fits with a sound se. */
export function findOutliers(
  estimates: Float64Array | undefined,
  ses: Float64Array | undefined,
  rule: OutlierRule,
): Outlier[] {
  if (((estimates ?? ses)?.length ?? 0) < FEWEST) return [];
  const bySe = ses ? wildSes(ses, estimates, rule.se) : [];
  const broken = new Set(bySe.map(({ position }) => position));
  const sound = broken.size === 0 ? estimates : estimates?.filter((_, position) => !broken.has(position));
  if (!estimates || !sound || sound.length < FEWEST) return bySe;
  return [...bySe, ...wildEstimates(estimates, sound, rule.estimate).filter(({ position }) => !broken.has(position))];
}
