import { momentsOf, varianceOf } from "./moments";
import { interpolate, quantilePlace } from "./quantile";
import type { Draw } from "./random";
import type { Series } from "./series";
import { sizeOf, type Statistic, type Summary } from "./statistic";

/** A summary's value in a resample, given how many times each replicate was drawn. */
type Weighted = (weights: Uint32Array) => number;

/** Replicates drawn between two pauses: a few milliseconds' work. */
const DRAWS_IN_A_STEP = 200_000;

function weightedMean(values: Float64Array, weights: Uint32Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += weights[i] * values[i];
  return sum / values.length;
}

function weightedProduct(x: Float64Array, y: Float64Array, weights: Uint32Array): number {
  const meanX = weightedMean(x, weights);
  const meanY = x === y ? meanX : weightedMean(y, weights);
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += weights[i] * (x[i] - meanX) * (y[i] - meanY);
  return sum;
}

function centred({ values, mean }: Series): Float64Array {
  return values.map((value) => value - mean);
}

/**
 * Sorts once. Each resample then only counts its way along the sorted values. `order` says which replicate each
 * sorted value is, so that two summaries of one resample see the same replicates.
 */
function weightedQuantile(values: Float64Array, probability: number): Weighted {
  const order = Uint32Array.from(values.keys()).sort((a, b) => values[a] - values[b] || a - b);
  const { below, share } = quantilePlace(values.length, probability);
  return (weights) => {
    let place = -1;
    let passed = 0;
    while (passed <= below) passed += weights[order[++place]];
    const low = values[order[place]];
    if (share === 0) return low;
    while (passed <= below + 1) passed += weights[order[++place]];
    return interpolate(low, values[order[place]], share);
  };
}

function weighted(summary: Summary): Weighted {
  if (summary.kind === "quantile") return weightedQuantile(summary.x.values, summary.probability);
  const x = centred(summary.x);
  if (summary.kind === "mean") return (weights) => summary.x.mean + weightedMean(x, weights);
  if (summary.kind === "variance") return (weights) => weightedProduct(x, x, weights) / (x.length - 1);
  const y = centred(summary.y);
  return (weights) =>
    weightedProduct(x, y, weights) / Math.sqrt(weightedProduct(x, x, weights) * weightedProduct(y, y, weights));
}

function resample(weights: Uint32Array, draw: Draw): void {
  weights.fill(0);
  for (let i = 0; i < weights.length; i++) weights[draw(weights.length)]++;
}

/**
 * The SD of a statistic over resamples of whole replicates: Koehler, Brown and Haneuse (2009), equation 9.
 * It pauses often, saying how far it is. NaN if the statistic is undefined in any resample.
 */
export function* bootstrapMce(
  statistic: Statistic,
  resamples: number,
  draw: Draw,
): Generator<number, number, undefined> {
  const size = sizeOf(statistic);
  if (size < 2) return NaN;
  const summaries = statistic.summaries.map(weighted);
  const weights = new Uint32Array(size);
  const values = new Float64Array(resamples);
  const step = Math.ceil(DRAWS_IN_A_STEP / size);
  for (let done = 0; done < resamples; done++) {
    if (done % step === 0) yield done / resamples;
    resample(weights, draw);
    values[done] = statistic.combine(summaries.map((summary) => summary(weights)));
  }
  return Math.sqrt(varianceOf(momentsOf(values)));
}
