import { csv, random } from "./analysis";

export const METHOD_COLUMNS = "columns: { replicate: rep, method: method, estimate: b }\n";
export const ALL_PAIRS = "measures:\n  gap: { of: mean, compare: difference, target: 0.1 }\n";

/** The rows of so many methods in one scenario. */
export function methodRows(methods: number, replicates: number) {
  const { normal } = random(1);
  return csv("rep,method,b", replicates, (rep) =>
    Array.from({ length: methods }, (_, m) => [rep, `m${m}`, normal().toFixed(4)]),
  );
}
