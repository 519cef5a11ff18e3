import { appendFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../lib/root.mjs";
import { samplers } from "../validation/draws";

const SIZES = [25, 50, 75, 100, 150, 200, 300, 500, 750, 1000];
const CORRELATIONS = [0, 0.2, 0.4, 0.6, 0.8];
const METHODS = ["ols", "huber", "gee", "mixed"];
export const CELLS = SIZES.length * CORRELATIONS.length * METHODS.length;

export const SPEC_WITHOUT_MEASURES = `results: results/*.csv
columns: { replicate: rep, scenario: [n, rho], method: method, estimate: estimate, se: se }
truth: 0.5
`;

export const SPEC = `${SPEC_WITHOUT_MEASURES}measures:
  bias: { target: 0.002 }
  empirical_se: { target: 0.002 }
  mse:
  relative_precision:
  model_se:
  relative_se_error:
  coverage: { target: 0.25% }
  power: { target: 1% }
`;

type Scenario = [n: number, rho: number];
const SCENARIOS = SIZES.flatMap((size) => CORRELATIONS.map((correlation): Scenario => [size, correlation]));

/** One row for each cell and replicate, as R's write.csv gives them. The methods of a scenario are correlated. */
export function rowsOf(first: number, count: number, scenarios = SCENARIOS): string {
  // One stream for all calls would start again in the next run, and Simlens would rightly find its rows repeated.
  const { normal } = samplers(first);
  const lines: string[] = [];
  for (let rep = first; rep < first + count; rep++) {
    for (const [n, rho] of scenarios) {
      const ofData = normal();
      for (const [place, method] of METHODS.entries()) {
        const spread = (1 + rho + 0.1 * place) / Math.sqrt(n);
        const fit = [
          0.5 + 0.002 * place + spread * (0.8 * ofData + 0.6 * normal()),
          spread * Math.exp(normal() / Math.sqrt(2 * n)),
        ];
        lines.push(`${rep},${n},${rho},"${method}",${fit.map((value) => Number(value.toPrecision(15))).join()}\n`);
      }
    }
  }
  return lines.join("");
}

export interface BenchStudy {
  folder: string;
  spec: string;
  /** The last of its result files. */
  file: string;
  replicates: number;
}

const ROWS_PER_WRITE = 20_000;

/** It is written once, and kept in `.cache`. */
function keptStudy(name: string, spec: string, scenarios: Scenario[], replicates: number, shards: number): BenchStudy {
  const folder = join(ROOT, ".cache/bench", name);
  const shard = (number: number): string => join(folder, "results", `job-${number}.csv`);
  const study = { folder, spec: join(folder, "bench.study.yaml"), file: shard(shards), replicates };
  if (existsSync(study.spec)) return study;

  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, "results"), { recursive: true });
  const inEach = replicates / shards;
  const inWrite = Math.ceil(ROWS_PER_WRITE / (scenarios.length * METHODS.length));
  for (let number = 1; number <= shards; number++) {
    writeFileSync(shard(number), '"rep","n","rho","method","estimate","se"\n');
    for (let done = 0; done < inEach; done += inWrite) {
      appendFileSync(
        shard(number),
        rowsOf((number - 1) * inEach + done + 1, Math.min(inWrite, inEach - done), scenarios),
      );
    }
  }
  writeFileSync(study.spec, spec);
  return study;
}

export function benchStudy(rows: number, shards = 1): BenchStudy {
  return keptStudy(`${rows}-in-${shards}`, SPEC, SCENARIOS, rows / CELLS, shards);
}

export function scenariosOfWideStudy(cells: number): Scenario[] {
  return Array.from({ length: cells / METHODS.length }, (_, i) => [50 + 10 * Math.floor(i / 10), (i % 10) / 10]);
}

/** Many cells of 200 replicates, with the default measures. */
export function wideStudy(cells: number): BenchStudy {
  return keptStudy(`${cells}-cells`, SPEC_WITHOUT_MEASURES, scenariosOfWideStudy(cells), 200, 1);
}
