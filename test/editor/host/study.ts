import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { mersenne } from "pure-rand/generator/mersenne";

export const SPEC_FILE = "uniform.study.yaml";
export const RESULTS_FILE = "results.csv";
export const REPORT_FILE = "mocha-report.json";

// A uniform has sd 1/√12, so this target needs R = 834.
export const SPEC = `results: ${RESULTS_FILE}
columns: { estimate: u }
measures:
  mean: { target: 0.01 }
`;

/** Uniform draws, one a line. Batches of different sizes get different seeds. */
export function rows(count: number): string {
  const generator = mersenne(count);
  return Array.from({ length: count }, () => `${uniformFloat64(generator)}\n`).join("");
}
