import type { Kernel, Series } from "./series";

type Binary = (left: Series, right: Series | number) => Series;

function binary(name: string, kernel: Kernel): Binary {
  return (left, right) =>
    left.sheet.derive(name, kernel, left, typeof right === "number" ? left.sheet.constant(right) : right);
}

// Each of these has a loop of its own: one loop calling a function for each value is several times slower.
export const add = binary("add", (out, a, b) => {
  for (let i = 0; i < out.length; i++) out[i] = a[i] + b[i];
});

export const subtract = binary("subtract", (out, a, b) => {
  for (let i = 0; i < out.length; i++) out[i] = a[i] - b[i];
});

export const multiply = binary("multiply", (out, a, b) => {
  for (let i = 0; i < out.length; i++) out[i] = a[i] * b[i];
});

export function square(x: Series): Series {
  return multiply(x, x);
}

/** The squared deviations from the mean. */
export function squaredDeviations(x: Series): Series {
  return square(subtract(x, x.mean));
}

const withinKernel: Kernel = (out, lower, x, upper) => {
  for (let i = 0; i < out.length; i++) {
    const missing = Number.isNaN(lower[i]) || Number.isNaN(x[i]) || Number.isNaN(upper[i]);
    out[i] = missing ? NaN : Number(lower[i] <= x[i]) & Number(x[i] <= upper[i]);
  }
};

/** 1 where lower ≤ x ≤ upper, and otherwise 0. */
export function within(lower: Series, x: Series, upper: Series): Series {
  return x.sheet.derive("within", withinKernel, lower, x, upper);
}

/** `name` must tell `apply` from every other function. */
export function mapOne(name: string, x: Series, apply: (value: number) => number): Series {
  const kernel: Kernel = (out, a) => {
    for (let i = 0; i < out.length; i++) out[i] = apply(a[i]);
  };
  return x.sheet.derive(name, kernel, x);
}

export function mapTwo(name: string, x: Series, y: Series, apply: (a: number, b: number) => number): Series {
  const kernel: Kernel = (out, a, b) => {
    for (let i = 0; i < out.length; i++) out[i] = apply(a[i], b[i]);
  };
  return x.sheet.derive(name, kernel, x, y);
}
