import { analyse } from "../../server/src/analysis/analyse";
import type { Analysis } from "../../server/src/analysis/analysis";
import { layoutOf } from "../../server/src/analysis/ingest/layout";
import { Store } from "../../server/src/analysis/ingest/store";
import { Memory } from "../../server/src/analysis/memory";
import { finish } from "../../server/src/analysis/task";
import { parseSpec } from "../../server/src/spec/parse";
import { levelOfNumber } from "../../server/src/table/values";

export type Table = Record<string, Float64Array>;

/** The whole engine, from the spec to the verdicts, on columns that never were a file. */
export function engineFor(spec: string): (table: Table) => Analysis {
  const { study, problems } = parseSpec(`results: r\n${spec}`, "validation.study.yaml");
  if (!study) throw new Error(problems[0].message);
  return (table) => {
    const columns = Object.values(table);
    const size = columns[0].length;
    const store = new Store(layoutOf(study));
    const part = store.open("r", new Map());
    const { numbers, levels } = part.select(Object.keys(table));
    part.accept({
      size,
      lines: new Uint32Array(size).map((_, row) => row + 2),
      numbers: numbers.map((column) => columns[column]),
      codes: levels.map(({ column, dictionary }) =>
        Int32Array.from(columns[column], (x) => dictionary.codeOf(levelOfNumber(x))),
      ),
      faults: [],
    });
    return finish(analyse(study, store.snapshot(["r"], []), new Memory(), "full"));
  };
}
