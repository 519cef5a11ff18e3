// Studies at and past the limits: how soon each is refused or answered.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../lib/root.mjs";
import { samplers } from "../validation/draws";
import { check, costOf } from "./commands";
import { atMost, type Figure } from "./timing";

const REFUSED = 2;

function secondsToCheck(settings: string, methods: number, replicates: number, isRefused: boolean): number {
  const folder = join(ROOT, ".cache/bench/limits");
  const { normal } = samplers(1);
  const rows = Array.from(
    { length: methods * replicates },
    (_, row) => `${Math.floor(row / methods) + 1},m${row % methods},${normal()},${Math.exp(normal() / 9)}\n`,
  );
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "r.csv"), `rep,method,b,se\n${rows.join("")}`);
  const spec = join(folder, "a.study.yaml");
  const columns = "columns: { replicate: rep, method: method, estimate: b, se: se }";
  writeFileSync(spec, `results: r.csv\n${columns}\ntruth: 0\n${settings}\n`);
  return costOf(check(spec), isRefused ? (status) => status === REFUSED : undefined).seconds;
}

export function* limits(): Generator<Figure> {
  const allPairs = "measures: { gap: { of: mse, compare: difference, pairs: all } }";
  yield atMost("Refusing all pairs of 2,500 methods", secondsToCheck(allPairs, 2500, 10, true), 1, " s");
  const resamples = "bootstrap: { resamples: 100000 }\nmeasures: { median: { mce: bootstrap } }";
  yield atMost("Refusing 100,000 resamples of 300,000 rows", secondsToCheck(resamples, 1, 300_000, true), 1, " s");
  yield atMost("Checking 80,000 methods of 10 replicates", secondsToCheck("", 80_000, 10, false), 20, " s");
}
