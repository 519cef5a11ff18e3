import { allFactorsOf, isProportion, notBegunIn, type Analysis } from "../analysis";
import { csvLines, type CsvField } from "../format/csv";
import { NOT_BEGUN_STATUS } from "../format/not-begun";
import type { TableOptions } from "../protocol/report";
import type { Result, Status } from "../protocol/result";
import { monteCarloInterval } from "../stats/mce-formulas";
import { mapInSteps, type Task } from "../task/task";
import { chunks } from "./document";

const ROWS_PER_STEP = 500;

/** A result, or the little that is known of a measure in a scenario that has not begun. */
type CsvRow = Pick<Result, "measure" | "cell"> &
  Partial<Omit<Result, "status">> & { status: Status | typeof NOT_BEGUN_STATUS };
type CsvColumn = [heading: string, read: (row: CsvRow) => CsvField];

const RESULT_COLUMNS: CsvColumn[] = [
  ["value", ({ value }) => value],
  ["mce", ({ mce }) => mce],
  ["mce_method", ({ mceMethod }) => mceMethod],
  ["planned", ({ planned }) => planned],
  ["present", ({ present }) => present],
  ["failed", ({ failed }) => failed],
  ["replicates", ({ replicates }) => replicates],
  ["target", ({ target }) => target],
  ["status", ({ status }) => status],
  ["required", ({ required }) => required],
  ["recommended", ({ recommended }) => recommended],
];

function intervalColumns({ study }: Analysis): CsvColumn[] {
  const proportions = new Set(study.measures.filter(isProportion).map(({ name }) => name));
  return ["mc_lower", "mc_upper"].map((heading, end) => [
    heading,
    ({ measure, value = null, mce }) =>
      mce ? monteCarloInterval({ value, mce }, { bounds: proportions.has(measure) ? [0, 1] : null })?.[end] : null,
  ]);
}

function notBegunRows({ study, declared }: Analysis): CsvRow[] {
  const counts = { planned: study.replicates?.value, present: 0, failed: 0, replicates: 0 };
  const scenarios = notBegunIn(declared);
  return study.measures.flatMap(({ name }) =>
    scenarios.map((cell): CsvRow => ({ measure: name, cell, status: NOT_BEGUN_STATUS, ...counts })),
  );
}

/**
 * Writes one row for each result, at full precision. Percentages are fractions, and what is undefined is empty, as is
 * the level of a factor that a result lacks. Then each measure has a row for each scenario that has not begun.
 */
export function* csv(analysis: Analysis, { intervals }: TableOptions): Task<string> {
  const { study, factors, results } = analysis;
  const resultColumns = [...RESULT_COLUMNS, ...(intervals ? intervalColumns(analysis) : [])];
  const taken = new Set(["measure", ...resultColumns.map(([heading]) => heading)]);
  const unusedName = (name: string): string => {
    if (taken.has(name)) return unusedName(`${name}_level`);
    taken.add(name);
    return name;
  };
  const compared = results.some(({ versus }) => versus) ? factors.method : [];
  const columns: CsvColumn[] = [
    ["measure", ({ measure }) => measure],
    ...allFactorsOf(study, factors).map((factor): CsvColumn => [
      unusedName(factor),
      ({ cell }) => (Object.hasOwn(cell, factor) ? cell[factor] : undefined),
    ]),
    ...compared.map((factor): CsvColumn => [unusedName(`versus_${factor}`), ({ versus }) => versus?.[factor]]),
    ...resultColumns,
  ];
  const blocks = yield* mapInSteps(chunks([...results, ...notBegunRows(analysis)], ROWS_PER_STEP), (rows) =>
    csvLines(rows.map((row) => columns.map(([, read]) => read(row)))),
  );
  return csvLines([columns.map(([heading]) => heading)]) + blocks.join("");
}
