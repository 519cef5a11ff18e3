import { BLOCK_ROWS, loops, scratch } from "./blocks";

/** The count, the mean, and the sums of the second to fourth powers about the mean. */
export interface Moments {
  count: number;
  mean: number;
  m2: number;
  m3: number;
  m4: number;
}

const NO_MOMENTS: Moments = { count: 0, mean: NaN, m2: 0, m3: 0, m4: 0 };

/** The moments of one of the blocks that `scratch` lends. */
export function momentsOfBlock({ byteOffset, length: count }: Float64Array): Moments {
  if (count === 0) return NO_MOMENTS;
  loops.moments(byteOffset, count);
  const { results } = scratch;
  return { count, mean: results[0], m2: results[1], m3: results[2], m4: results[3] };
}

export function momentsOf(values: Float64Array): Moments {
  let moments = NO_MOMENTS;
  for (let from = 0; from < values.length; from += BLOCK_ROWS)
    moments = poolMoments(moments, momentsOfBlock(scratch.read(values, from)));
  return moments;
}

export function meanOf(values: Float64Array): number {
  return momentsOf(values).mean;
}

/** The moments of two samples pooled, by the pairwise update of Chan, Golub and LeVeque as Pébay extends it. */
export function poolMoments(a: Moments, b: Moments): Moments {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const count = a.count + b.count;
  const meanGap = b.mean - a.mean;
  const shareA = a.count / count;
  const shareB = b.count / count;
  const betweenSquares = meanGap * meanGap * a.count * shareB;
  return {
    count,
    mean: a.mean + meanGap * shareB,
    m2: a.m2 + b.m2 + betweenSquares,
    m3: a.m3 + b.m3 + betweenSquares * meanGap * (shareA - shareB) + 3 * meanGap * (shareA * b.m2 - shareB * a.m2),
    m4:
      a.m4 +
      b.m4 +
      betweenSquares * meanGap * meanGap * (1 - 3 * shareA * shareB) +
      6 * meanGap * meanGap * (shareA * shareA * b.m2 + shareB * shareB * a.m2) +
      4 * meanGap * (shareA * b.m3 - shareB * a.m3),
  };
}

/** The sample variance, m2 / (R − 1). It is NaN for fewer than two values. */
export function varianceOf({ count, m2 }: Moments): number {
  return count > 1 ? m2 / (count - 1) : NaN;
}

/** The sample kurtosis, R × m4 / m2². It is 3 for a normal distribution, and NaN for constant values. */
export function kurtosisOf({ count, m2, m4 }: Moments): number {
  return (count * m4) / (m2 * m2);
}

/** Two means, and the sum of the products of the deviations from them. */
export interface CoMoments {
  count: number;
  meanX: number;
  meanY: number;
  product: number;
}

const NO_CO_MOMENTS: CoMoments = { count: 0, meanX: NaN, meanY: NaN, product: 0 };

/** The co-moments of two of the blocks that `scratch` lends. */
export function coMomentsOfBlocks(x: Float64Array, y: Float64Array): CoMoments {
  if (x.length === 0) return NO_CO_MOMENTS;
  loops.coMoments(x.byteOffset, y.byteOffset, x.length);
  const { results } = scratch;
  return { count: x.length, meanX: results[0], meanY: results[1], product: results[2] };
}

export function coMomentsOf(x: Float64Array, y: Float64Array): CoMoments {
  let coMoments = NO_CO_MOMENTS;
  for (let from = 0; from < x.length; from += BLOCK_ROWS) {
    const to = Math.min(from + BLOCK_ROWS, x.length);
    scratch.startReading(2);
    coMoments = poolCoMoments(coMoments, coMomentsOfBlocks(scratch.copyOf(x, from, to), scratch.copyOf(y, from, to)));
  }
  return coMoments;
}

/** The co-moments of two samples pooled, by the same pairwise update as `poolMoments`. */
export function poolCoMoments(a: CoMoments, b: CoMoments): CoMoments {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const count = a.count + b.count;
  const shareB = b.count / count;
  const gapX = b.meanX - a.meanX;
  const gapY = b.meanY - a.meanY;
  return {
    count,
    meanX: a.meanX + gapX * shareB,
    meanY: a.meanY + gapY * shareB,
    product: a.product + b.product + gapX * gapY * a.count * shareB,
  };
}

/** The lag-one autocorrelation, Σ dᵢ dᵢ₊₁ / Σ dᵢ² for deviations d from the mean. It is NaN for constant values. */
export function lagOneCorrelation(values: Float64Array): number {
  const mean = meanOf(values);
  let products = 0;
  let squares = 0;
  let previous = 0;
  for (let i = 0; i < values.length; i++) {
    const deviation = values[i] - mean;
    products += deviation * previous;
    squares += deviation * deviation;
    previous = deviation;
  }
  return products / squares;
}
