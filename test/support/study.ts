import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { mersenne } from "pure-rand/generator/mersenne";

export const SPEC = "a.study.yaml";
export const HEADER = "rep,b\n";
/** Where `spec` puts its one measure. */
export const MEASURE_LINE = 4;

/** The estimates of `rows` have an SD of 1/√12, so the default target needs R = 208. */
export function spec({ results = "out/*.csv", target = "0.02", estimate = "b" } = {}) {
  return `results: ${results}\ncolumns: { replicate: rep, estimate: ${estimate} }\nmeasures:\n  mean: { target: ${target} }\n`;
}

/** So many lines of results, numbered from `first`, with estimates that are uniform on (0, 1). */
export function rows(count: number, first = 1) {
  const random = mersenne(first);
  return Array.from({ length: count }, (_, i) => `${first + i},${uniformFloat64(random).toFixed(8)}\n`).join("");
}

export const csv = (count: number, first = 1) => HEADER + rows(count, first);

/** So many of each line, in a seeded random order. In a fixed cycle they would rightly be taken for a reused seed. */
export function mixed(times: number, ...lines: string[]) {
  const random = mersenne(times);
  const keyed = lines.flatMap((line) => Array.from({ length: times }, () => ({ line, key: uniformFloat64(random) })));
  return keyed
    .sort((a, b) => a.key - b.key)
    .map(({ line }) => `${line}\n`)
    .join("");
}
