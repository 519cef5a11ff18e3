import { analyse } from "../../server/src/analysis/analyse";
import type { Analysis } from "../../server/src/analysis/analysis";
import { AnalysisCache } from "../../server/src/analysis/estimate/cache";
import { planMeasure } from "../../server/src/analysis/planning/plan";
import { RowStore } from "../../server/src/dataset/row-store";
import { storagePlanOf } from "../../server/src/dataset/storage-plan";
import type { Result } from "../../server/src/protocol/result";
import { levelOfNumber } from "../../server/src/readers/values";
import { parseSpec } from "../../server/src/spec/parse";
import type { Target } from "../../server/src/spec/study";
import { runToEnd } from "../../server/src/task/task";

export type Table = Record<string, Float64Array>;

function addFile(store: RowStore, name: string, table: Table): void {
  const columns = Object.values(table);
  const size = columns[0].length;
  const sink = store.open(name, new Map());
  const { numbers, levels } = sink.select(Object.keys(table));
  sink.accept({
    size,
    lines: new Uint32Array(size).map((_, row) => row + 2),
    numbers: numbers.map((column) => columns[column]),
    codes: levels.map(({ column, dictionary }) =>
      new Int32Array(size).map((_, row) => dictionary.codeOf(levelOfNumber(columns[column][row]))),
    ),
    badRows: [],
  });
}

/** The whole engine, from the spec to the verdicts, on columns that never were files. Each table stands for one. */
export function engineFor(spec: string): (...tables: Table[]) => Analysis {
  const { study, problems } = parseSpec(`results: r*\n${spec}`, "validation.study.yaml");
  if (!study) throw new Error(problems[0].message);
  return (...tables) => {
    const store = new RowStore(storagePlanOf(study));
    const names = tables.map((_, i) => `r${i + 1}`);
    tables.forEach((table, i) => addFile(store, names[i], table));
    return runToEnd(analyse(study, store.snapshot(names, []), new AnalysisCache(), "full"));
  };
}

/** A measure's result against the given target, for the one cell or pair that is not the reference method `a`. */
export function resultFor(analysis: Analysis, measure: string, target: Target): Result {
  const plan = runToEnd(planMeasure(analysis, measure, target));
  const result = plan.ok
    ? plan.value.results.find(({ cell, versus }) => versus !== null || cell.method !== "a")
    : undefined;
  if (!result) throw new Error(`No result for ${measure}.`);
  return result;
}
