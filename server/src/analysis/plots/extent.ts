import type { Extent } from "../../protocol/replicate-plots";
import { extremesOf, roughQuantiles } from "../../stats/rough";

/** How far past the outer deciles an axis may reach, in the distance between them: 6.4 SDs from a normal mean. */
const REACH = 2;

/** Where the bulk of the values lies. Neither the outliers, given by position, nor a long tail can stretch it. */
export function bulkOf(values: Float64Array, outliers: readonly number[]): number[] {
  const marked = values.slice();
  for (const position of outliers) marked[position] = NaN;
  let count = 0;
  for (const value of marked) if (Number.isFinite(value)) marked[count++] = value;
  if (count === 0) return [];
  const sound = marked.subarray(0, count);
  const [least, most] = extremesOf(sound);
  const [low, high] = roughQuantiles(sound, [0.1, 0.9]);
  // Where most values are one value, as at a boundary, the others are what there is to see.
  const reach = high - low > 1e-9 * (most - least) ? REACH * (high - low) : Infinity;
  return [Math.max(least, low - reach), Math.min(most, high + reach)];
}

/** From the least to the greatest, and never of no width. */
export function extentOf(values: readonly (number | null)[]): Extent {
  const known = Float64Array.from(values, (value) => value ?? NaN).filter(Number.isFinite);
  const [low, high] = known.length > 0 ? extremesOf(known) : [0, 0];
  const margin = high - low > 1e-10 * Math.abs(high) ? 0 : Math.abs(high) / 100 || 0.01;
  return [low - margin, high + margin];
}

/** The extent with the marks that lie near it. A mark that an outlier has dragged far away would flatten the rest. */
export function withNearby([low, high]: Extent, marks: readonly (number | null)[]): Extent {
  const isNear = (mark: number | null): boolean => mark !== null && mark >= 2 * low - high && mark <= 2 * high - low;
  return extentOf([low, high, ...marks.filter(isNear)]);
}
