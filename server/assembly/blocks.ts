// Arithmetic on blocks of doubles, two at a time. `server/src/stats/blocks.ts` lends the blocks and calls it.
// Each block is given by its address. An element-wise loop may touch one value after the last, and a block has room.
import { MULTIPLIER } from "./hashing";

const DOUBLE_BYTES: usize = 8;
const PAIR_BYTES: usize = 16;

/** Where `moments`, `coMoments` and `extremes` leave their results. */
export const RESULTS: usize = memory.data(32, 8);
/** Where the blocks may start. */
export const FREE_MEMORY: usize = __heap_base;

export function add(out: usize, a: usize, b: usize, count: usize): void {
  for (let at: usize = 0; at < count * DOUBLE_BYTES; at += PAIR_BYTES)
    v128.store(out + at, f64x2.add(v128.load(a + at), v128.load(b + at)));
}

export function subtract(out: usize, a: usize, b: usize, count: usize): void {
  for (let at: usize = 0; at < count * DOUBLE_BYTES; at += PAIR_BYTES)
    v128.store(out + at, f64x2.sub(v128.load(a + at), v128.load(b + at)));
}

export function multiply(out: usize, a: usize, b: usize, count: usize): void {
  for (let at: usize = 0; at < count * DOUBLE_BYTES; at += PAIR_BYTES)
    v128.store(out + at, f64x2.mul(v128.load(a + at), v128.load(b + at)));
}

export function fill(out: usize, count: usize, value: f64): void {
  for (let at: usize = 0; at < count * DOUBLE_BYTES; at += PAIR_BYTES) v128.store(out + at, f64x2.splat(value));
}

function parabola(x: v128, centre: f64, slope: f64, curvature: f64): v128 {
  const distance = f64x2.sub(x, f64x2.splat(centre));
  return f64x2.mul(f64x2.add(f64x2.splat(slope), f64x2.mul(f64x2.splat(curvature), distance)), distance);
}

export function parabolas(
  out: usize,
  x: usize,
  y: usize,
  count: usize,
  centreX: f64,
  slopeX: f64,
  curvatureX: f64,
  centreY: f64,
  slopeY: f64,
  curvatureY: f64,
): void {
  for (let at: usize = 0; at < count * DOUBLE_BYTES; at += PAIR_BYTES) {
    const ofX = inline.always(parabola(v128.load(x + at), centreX, slopeX, curvatureX));
    const ofY = inline.always(parabola(v128.load(y + at), centreY, slopeY, curvatureY));
    v128.store(out + at, f64x2.add(ofX, ofY));
  }
}

/** Gives `inside` where x lies in centre ± multiplier × scale, 1 − `inside` elsewhere, and NaN for a missing value. */
export function withinMargin(
  out: usize,
  centres: usize,
  scales: usize,
  xs: usize,
  count: usize,
  multiplier: f64,
  inside: f64,
): void {
  for (let at: usize = 0; at < count * DOUBLE_BYTES; at += PAIR_BYTES) {
    const x = v128.load(xs + at);
    const margin = f64x2.mul(f64x2.splat(multiplier), v128.load(scales + at));
    const lower = f64x2.sub(v128.load(centres + at), margin);
    const upper = f64x2.add(v128.load(centres + at), margin);
    const isInside = v128.and(f64x2.le(lower, x), f64x2.le(x, upper));
    // A mask of all ones is a NaN.
    const isMissing = v128.or(f64x2.ne(lower, lower), f64x2.ne(x, x));
    v128.store(out + at, v128.or(v128.bitselect(f64x2.splat(inside), f64x2.splat(1 - inside), isInside), isMissing));
  }
}

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

// The sums below take four values in each turn, since an addition to a total has to wait for the one before it.

/** The mean, summed as distances from the first value. That makes it exact for constants and stable under an offset. */
function mean(values: usize, count: usize): f64 {
  const origin = load<f64>(values);
  const origins = f64x2.splat(origin);
  const end = values + count * DOUBLE_BYTES;
  let sums = f64x2.splat(0);
  let at = values;
  for (; at + 2 * PAIR_BYTES <= end; at += 2 * PAIR_BYTES)
    sums = f64x2.add(sums, f64x2.add(f64x2.sub(v128.load(at), origins), f64x2.sub(v128.load(at, 16), origins)));
  let sum = total(sums);
  for (; at < end; at += DOUBLE_BYTES) sum += load<f64>(at) - origin;
  return origin + sum / f64(count);
}

/** The mean, and the sums of the second to fourth powers about it. Two passes lose less precision than one. */
export function moments(values: usize, count: usize): void {
  const centre = mean(values, count);
  const centres = f64x2.splat(centre);
  const end = values + count * DOUBLE_BYTES;
  let squares = f64x2.splat(0);
  let cubes = squares;
  let fourths = squares;
  let at = values;
  for (; at + 2 * PAIR_BYTES <= end; at += 2 * PAIR_BYTES) {
    const a = f64x2.sub(v128.load(at), centres);
    const b = f64x2.sub(v128.load(at, 16), centres);
    const squareA = f64x2.mul(a, a);
    const squareB = f64x2.mul(b, b);
    squares = f64x2.add(squares, f64x2.add(squareA, squareB));
    cubes = f64x2.add(cubes, f64x2.add(f64x2.mul(squareA, a), f64x2.mul(squareB, b)));
    fourths = f64x2.add(fourths, f64x2.add(f64x2.mul(squareA, squareA), f64x2.mul(squareB, squareB)));
  }
  let m2 = total(squares);
  let m3 = total(cubes);
  let m4 = total(fourths);
  for (; at < end; at += DOUBLE_BYTES) {
    const deviation = load<f64>(at) - centre;
    const square = deviation * deviation;
    m2 += square;
    m3 += square * deviation;
    m4 += square * square;
  }
  store<f64>(RESULTS, centre);
  store<f64>(RESULTS, m2, 8);
  store<f64>(RESULTS, m3, 16);
  store<f64>(RESULTS, m4, 24);
}

/** The two means, and the sum of the products of the deviations from them, added up as `moments` adds the squares. */
export function coMoments(x: usize, y: usize, count: usize): void {
  const meanX = mean(x, count);
  const meanY = mean(y, count);
  const meansX = f64x2.splat(meanX);
  const meansY = f64x2.splat(meanY);
  const end = count * DOUBLE_BYTES;
  let products = f64x2.splat(0);
  let at: usize = 0;
  for (; at + 2 * PAIR_BYTES <= end; at += 2 * PAIR_BYTES) {
    const a = f64x2.mul(f64x2.sub(v128.load(x + at), meansX), f64x2.sub(v128.load(y + at), meansY));
    const b = f64x2.mul(f64x2.sub(v128.load(x + at, 16), meansX), f64x2.sub(v128.load(y + at, 16), meansY));
    products = f64x2.add(products, f64x2.add(a, b));
  }
  let product = total(products);
  for (; at < end; at += DOUBLE_BYTES) product += (load<f64>(x + at) - meanX) * (load<f64>(y + at) - meanY);
  store<f64>(RESULTS, meanX);
  store<f64>(RESULTS, meanY, 8);
  store<f64>(RESULTS, product, 16);
}

/** The least and the greatest value, ignoring NaN. */
export function extremes(values: usize, count: usize): void {
  let least = f64x2.splat(Infinity);
  let greatest = f64x2.splat(-Infinity);
  for (let at: usize = 0; at < count; at += 2) {
    const address = values + at * DOUBLE_BYTES;
    const pair = at + 1 < count ? v128.load(address) : v128.load64_splat(address);
    least = f64x2.pmin(least, pair);
    greatest = f64x2.pmax(greatest, pair);
  }
  store<f64>(RESULTS, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  store<f64>(RESULTS, max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1)), 8);
}

/**
 * Adds the values' hashes to a table of 2^`bits` 32-bit slots, in which 0 is free. Returns false at a NaN, or at a hash
 * that the table has already.
 */
export function addNewValues(table: usize, bits: u32, values: usize, count: usize): bool {
  const lastSlot: u32 = (1 << bits) - 1;
  for (let at = values; at < values + count * DOUBLE_BYTES; at += DOUBLE_BYTES) {
    if (isNaN(load<f64>(at))) return false;
    const hash = (load<u64>(at) ^ (load<u64>(at) >> 32)) * MULTIPLIER;
    const tag = u32(hash >> 8) | 1;
    let slot = u32(hash >> u64(64 - bits));
    for (let entry = load<u32>(table + 4 * slot); entry != 0; entry = load<u32>(table + 4 * slot)) {
      if (entry == tag) return false;
      slot = (slot + 1) & lastSlot;
    }
    store<u32>(table + 4 * slot, tag);
  }
  return true;
}

/** Moves to the front the values that are below `pivot`, or with `takesTies` not above it. Returns where they end. */
function partition(from: usize, to: usize, pivot: f64, takesTies: bool): usize {
  let end = from;
  // Every value is swapped, since a branch on the comparison would be mispredicted half the time.
  for (let at = from; at < to; at += DOUBLE_BYTES) {
    const value = load<f64>(at);
    store<f64>(at, load<f64>(end));
    store<f64>(end, value);
    end += DOUBLE_BYTES * usize(takesTies ? value <= pivot : value < pivot);
  }
  return end;
}

/**
 * Moves the value of this rank to that index, and returns it. Only the indices from `first` up to `last` are looked at,
 * and none may hold a NaN. An unlucky order takes quadratic time, which does no harm in one block.
 */
export function kthSmallest(values: usize, rank: usize, first: usize, last: usize): f64 {
  const wanted = values + rank * DOUBLE_BYTES;
  let from = values + first * DOUBLE_BYTES;
  let to = values + last * DOUBLE_BYTES;
  while (to - from > DOUBLE_BYTES) {
    const pivot = load<f64>(wanted);
    const below = inline.always(partition(from, to, pivot, false));
    if (wanted < below) to = below;
    else if (below > from) from = below;
    else {
      from = inline.always(partition(from, to, pivot, true));
      if (wanted < from) break;
    }
  }
  return load<f64>(wanted);
}
