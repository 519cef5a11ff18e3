// Arithmetic on series, replicate by replicate. A missing value (NaN) in an input is missing in the result.
import { loops, type BinaryLoop } from "./blocks";
import { Series, type Kernel, type Operation } from "./series";

type BinaryOperation = (left: Series, right: Series | number) => Series;

function binaryOperation(name: string, loop: BinaryLoop): BinaryOperation {
  const kernel: Kernel = (out, { 0: a, 1: b }) => loop(out.byteOffset, a.byteOffset, b.byteOffset, out.length);
  const operation = { name, kernel };
  return (left, right) =>
    Series.derive(operation, [left, typeof right === "number" ? left.cache.constant(right) : right]);
}

export const add = binaryOperation("add", loops.add);
export const subtract = binaryOperation("subtract", loops.subtract);
export const multiply = binaryOperation("multiply", loops.multiply);

export function square(x: Series): Series {
  return multiply(x, x);
}

/** The function slope × d + curvature × d², where d = x − centre. */
export interface Parabola {
  x: Series;
  centre: number;
  slope: number;
  curvature: number;
}

const PARABOLAS: Operation = {
  name: "parabolas",
  kernel: (out, { 0: x, 1: y }, coefficients) =>
    loops.parabolas(out.byteOffset, x.byteOffset, y.byteOffset, out.length, ...coefficients),
};

/** Adds two parabolas in one pass over the rows. Most influence functions are such a sum. */
export function addParabolas(
  { x, centre, slope, curvature }: Parabola,
  second: Parabola = { x, centre, slope: 0, curvature: 0 },
): Series {
  const coefficients = [centre, slope, curvature, second.centre, second.slope, second.curvature];
  return Series.derive(PARABOLAS, [x, second.x], coefficients);
}

/** The squared deviations from the mean. */
export function squaredDeviations(x: Series): Series {
  return addParabolas({ x, centre: x.mean, slope: 0, curvature: 1 });
}

const WITHIN: Operation = {
  name: "within",
  kernel(out, { 0: lower, 1: x, 2: upper }) {
    for (let i = 0; i < out.length; i++) {
      const isMissing = Number.isNaN(lower[i]) || Number.isNaN(x[i]) || Number.isNaN(upper[i]);
      out[i] = isMissing ? NaN : +(lower[i] <= x[i]) & +(x[i] <= upper[i]);
    }
  },
};

/** Gives 1 where lower ≤ x ≤ upper, and 0 elsewhere. */
export function within(lower: Series, x: Series, upper: Series): Series {
  return Series.derive(WITHIN, [lower, x, upper]);
}

const WITHIN_MARGIN: Operation = {
  name: "within margin",
  kernel: (out, { 0: centre, 1: scale, 2: x }, { 0: multiplier, 1: inside }) =>
    loops.withinMargin(
      out.byteOffset,
      centre.byteOffset,
      scale.byteOffset,
      x.byteOffset,
      out.length,
      multiplier,
      inside,
    ),
};

/**
 * Gives 1 where x lies in centre ± multiplier × scale and 0 elsewhere, or the opposite if `negated`. It is faster than
 * `within`, because the interval's limits are never stored.
 */
export function withinMargin(centre: Series, multiplier: number, scale: Series, x: Series, negated: boolean): Series {
  return Series.derive(WITHIN_MARGIN, [centre, scale, x], [multiplier, negated ? 0 : 1]);
}

/** Applies a function to each value. The result is cached under `name`, so no other function may have that name. */
export function mapOne(name: string, x: Series, apply: (value: number) => number): Series {
  const kernel: Kernel = (out, { 0: a }) => {
    for (let i = 0; i < out.length; i++) out[i] = apply(a[i]);
  };
  return Series.derive({ name, kernel }, [x]);
}

/** Applies a function to each pair of values. As in `mapOne`, `name` must identify the function. */
export function mapTwo(name: string, x: Series, y: Series, apply: (a: number, b: number) => number): Series {
  const kernel: Kernel = (out, { 0: a, 1: b }) => {
    for (let i = 0; i < out.length; i++) out[i] = apply(a[i], b[i]);
  };
  return Series.derive({ name, kernel }, [x, y]);
}
