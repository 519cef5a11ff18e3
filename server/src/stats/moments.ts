/** The count, the mean, and the sums of the second to fourth powers about the mean. */
export interface Moments {
  count: number;
  mean: number;
  m2: number;
  m3: number;
  m4: number;
}

const NO_MOMENTS: Moments = { count: 0, mean: NaN, m2: 0, m3: 0, m4: 0 };

// The two loops below take several values in each turn, since each addition to a total waits for the one before it.

/** The mean, summed as distances from the first value. That makes it exact for constants and stable under an offset. */
export function meanOf(values: Float64Array): number {
  const origin = values[0];
  const count = values.length;
  const rest = count & 3;
  let first = 0;
  let second = 0;
  for (let i = 0; i < rest; i++) first += values[i] - origin;
  for (let i = rest; i < count; i += 4) {
    first += values[i] - origin + (values[i + 1] - origin);
    second += values[i + 2] - origin + (values[i + 3] - origin);
  }
  return origin + (first + second) / count;
}

/** Computes the moments in two passes, which lose less precision than Welford's one-pass update. */
export function momentsOf(values: Float64Array): Moments {
  // Read after the loop, the length would make V8 give up the compiled loop on every call.
  const count = values.length;
  if (count === 0) return NO_MOMENTS;
  const mean = meanOf(values);
  const odd = count & 1 ? values[0] - mean : 0;
  let m2 = odd * odd;
  let m3 = m2 * odd;
  let m4 = m2 * m2;
  for (let i = count & 1; i < count; i += 2) {
    const a = values[i] - mean;
    const b = values[i + 1] - mean;
    const squareA = a * a;
    const squareB = b * b;
    m2 += squareA + squareB;
    m3 += squareA * a + squareB * b;
    m4 += squareA * squareA + squareB * squareB;
  }
  return { count, mean, m2, m3, m4 };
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

export function coMomentsOf(x: Float64Array, y: Float64Array): CoMoments {
  const meanX = meanOf(x);
  const meanY = meanOf(y);
  let product = 0;
  for (let i = 0; i < x.length; i++) product += (x[i] - meanX) * (y[i] - meanY);
  return { count: x.length, meanX, meanY, product };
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
