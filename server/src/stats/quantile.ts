/** Moves the k-th smallest value to place k, with none larger before it and none smaller after. Hoare's selection. */
export function select(values: Float64Array, k: number): number {
  let low = 0;
  let high = values.length - 1;
  // An unlucky order could take quadratic time, so after too many rounds what is left is sorted.
  for (let round = 0; low < high; round++) {
    if (round === 64) return values.subarray(low, high + 1).sort()[k - low];
    const pivot = values[k];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const moved = values[left];
      values[left++] = values[right];
      values[right--] = moved;
    }
    if (right < k) low = left;
    if (k < left) high = right;
  }
  return values[k];
}

/** Where R's type 7 quantile lies among `count` sorted values: `share` of the way from place `below` to the next. */
export function quantilePlace(count: number, probability: number): { below: number; share: number } {
  const place = (count - 1) * probability;
  return { below: Math.floor(place), share: place - Math.floor(place) };
}

/** Written so that an infinite end spoils nothing that it need not. */
export function interpolate(low: number, high: number, share: number): number {
  return share === 0 || low === high ? low : (1 - share) * low + share * high;
}

/** R's type 7, in linear time. NaN for no values. */
export function quantileOf(values: Float64Array, probability: number): number {
  if (values.length === 0) return NaN;
  const shuffled = values.slice();
  const { below, share } = quantilePlace(values.length, probability);
  const low = select(shuffled, below);
  let next = Infinity;
  for (let i = below + 1; i < shuffled.length; i++) if (shuffled[i] < next) next = shuffled[i];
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
