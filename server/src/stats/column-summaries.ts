// Cheap summaries of a long column, which set a plot's axes or decide whether an exact check is needed.
import { BLOCK_ROWS, loops, scratch } from "./blocks";

const MAX_SAMPLED_VALUES = 201;

/** The fractional parts of this number's multiples spread evenly over 0 to 1, and never fall into a cycle. */
export const INVERSE_GOLDEN_RATIO = 0.618033988749895;

/** The minimum and the maximum, ignoring NaN. */
export function extremesOf(values: Float64Array): [number, number] {
  let min = Infinity;
  let max = -Infinity;
  for (let from = 0; from < values.length; from += BLOCK_ROWS) {
    const block = scratch.read(values, from);
    loops.extremes(block.byteOffset, block.length);
    min = Math.min(min, scratch.results[0]);
    max = Math.max(max, scratch.results[1]);
  }
  return [min, max];
}

const sampled = new Float64Array(MAX_SAMPLED_VALUES);
const SAMPLED_PLACES = sampled.map((_, i) => (i * INVERSE_GOLDEN_RATIO) % 1);

/**
 * Approximate quantiles, from about 200 values that are picked so that no cycle in the rows can bias them. The
 * probabilities must ascend. Missing values count as the largest.
 */
export function approximateQuantiles(values: Float64Array, probabilities: readonly number[]): number[] {
  const count = Math.min(values.length, MAX_SAMPLED_VALUES);
  let present = 0;
  for (let i = 0; i < count; i++) {
    const value = values[count === values.length ? i : Math.floor(SAMPLED_PLACES[i] * values.length)];
    if (!Number.isNaN(value)) sampled[present++] = value;
  }
  const { byteOffset } = scratch.read(sampled, 0);
  let below = 0;
  return probabilities.map((probability) => {
    const rank = Math.round(probability * (count - 1));
    if (rank < 0 || rank >= present) return NaN;
    const value = loops.kthSmallest(byteOffset, rank, below, present);
    below = rank;
    return value;
  });
}
