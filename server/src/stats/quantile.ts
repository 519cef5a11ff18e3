/** An unlucky order could make selection take quadratic time, so what is left after this many rounds is sorted. */
const MAX_PARTITION_ROUNDS = 64;

/**
 * Hoare's selection: moves the k-th smallest value, from 0, to index k, with none larger before and none smaller after.
 */
export function selectKthSmallest(values: Float64Array, k: number): number {
  let low = 0;
  let high = values.length - 1;
  for (let round = 0; low < high; round++) {
    if (round === MAX_PARTITION_ROUNDS) return values.subarray(low, high + 1).sort()[k - low];
    const pivot = values[k];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const swapped = values[left];
      values[left++] = values[right];
      values[right--] = swapped;
    }
    if (right < k) low = left;
    if (k < left) high = right;
  }
  return values[k];
}

/**
 * The default quantile of the R language (type 7) lies at index (count − 1) × probability of the sorted values. That is
 * `share` of the way from index `below` to the next.
 */
export function quantilePosition(count: number, probability: number): { below: number; share: number } {
  const position = (count - 1) * probability;
  return { below: Math.floor(position), share: position - Math.floor(position) };
}

/** Linear interpolation. An infinite end does not give NaN when it has no weight, or when both ends are the same. */
export function interpolate(low: number, high: number, share: number): number {
  return share === 0 || low === high ? low : (1 - share) * low + share * high;
}

/** The type 7 quantile, found in linear time without changing `values`. It is NaN for no values. */
export function quantileOf(values: Float64Array, probability: number): number {
  if (values.length === 0) return NaN;
  const reordered = values.slice();
  const { below, share } = quantilePosition(values.length, probability);
  const low = selectKthSmallest(reordered, below);
  let next = Infinity;
  for (let i = below + 1; i < reordered.length; i++) if (reordered[i] < next) next = reordered[i];
  return interpolate(low, next, share);
}

/** How many of the sorted values are less than `value`. */
export function countBelow(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
