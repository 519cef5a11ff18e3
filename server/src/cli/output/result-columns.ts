import { allFactorsOf, type Analysis } from "../../analysis";
import { countedBy } from "../../format/counted";
import { formatCount, formatMceOf, formatNumber, formatValue } from "../../format/numbers";
import { LOOK_AGAIN } from "../../format/recommendation";
import { recommendationFor, type Recommendation } from "../../protocol/recommendation";
import { isBeyondError, type Result, type Status, type Unit } from "../../protocol/result";
import type { Study } from "../../spec/study";
import type { TerminalColumn } from "./table";
import type { Colour } from "./terminal";

const STATUS_COLOURS: Partial<Record<Status, Colour>> = { short: "red", unsure: "yellow", met: "green" };

function factorColumn(factor: string, { measures }: Study): TerminalColumn<Result> {
  const takenAcross = new Set(measures.flatMap(({ name, across }) => (across?.includes(factor) ? name : [])));
  return {
    heading: factor,
    align: "left",
    text({ measure, cell, versus }) {
      if (!Object.hasOwn(cell, factor)) return takenAcross.has(measure) ? "(across)" : "";
      return versus && Object.hasOwn(versus, factor) && versus[factor] !== cell[factor]
        ? `${cell[factor]} vs ${versus[factor]}`
        : cell[factor];
    },
  };
}

export const numericColumn = <Row = Result>(
  heading: string,
  text: TerminalColumn<Row>["text"],
): TerminalColumn<Row> => ({
  heading,
  align: "right",
  text,
});

export const countOrBlank = (count: number | null): string => (count === null ? "" : formatCount(count));

export function unitsOf({ study }: Analysis): (result: Result) => Unit {
  const units = new Map(study.measures.map(({ name, unit }) => [name, unit]));
  return ({ measure }) => units.get(measure) ?? "number";
}

/** The columns that identify a result: its measure and its factors' levels. */
export function identityColumns({ study, factors }: Analysis): TerminalColumn<Result>[] {
  return [
    { heading: "Measure", align: "left", text: ({ measure }) => measure },
    ...allFactorsOf(study, factors).map((factor) => factorColumn(factor, study)),
  ];
}

/** The "Run to" column. The words that mark a stage follow in a column of their own, so that the figures line up. */
export function runToColumns<Row>(
  { recommendation }: Analysis,
  recommendationOf: (row: Row) => Recommendation | null,
): TerminalColumn<Row>[] {
  const runTo = numericColumn<Row>("Run to", (row) => countOrBlank(recommendationOf(row)?.runTo ?? null));
  if (!recommendation?.isStage) return [runTo];
  return [runTo, { heading: "", align: "left", text: (row) => (recommendationOf(row)?.isStage ? LOOK_AGAIN : "") }];
}

/** The columns that compare a result's MCE with its target. */
export function verdictColumns(analysis: Analysis): TerminalColumn<Result>[] {
  const unitOf = unitsOf(analysis);
  return [
    numericColumn("MCE", (result) => formatMceOf(result, unitOf(result))),
    numericColumn("Target", (result) => (result.target === null ? "" : formatNumber(result.target, unitOf(result)))),
    {
      heading: "Status",
      align: "left",
      text: ({ status }) => (status === "none" ? "" : status),
      colour: ({ status }) => STATUS_COLOURS[status],
    },
    ...runToColumns(analysis, (result: Result) => recommendationFor([result])),
  ];
}

const COMPARISON_COLUMNS: TerminalColumn<Result>[] = [
  numericColumn("z", ({ z }) => z?.toFixed(2) ?? ""),
  {
    heading: "Beyond MCE",
    align: "left",
    text: (result) => (result.z === null ? "" : isBeyondError(result) ? "yes" : "no"),
  },
];

/** All the columns of the table of results. */
export function resultColumns(analysis: Analysis): TerminalColumn<Result>[] {
  const { replicates: planned, measures } = analysis.study;
  const unitOf = unitsOf(analysis);
  return [
    ...identityColumns(analysis),
    ...(planned ? [numericColumn("Planned", () => formatCount(planned.value))] : []),
    numericColumn(countedBy(analysis.study) === "cluster" ? "Clusters" : "Present", ({ present }) =>
      formatCount(present),
    ),
    numericColumn("Failed", ({ failed }) => formatCount(failed)),
    numericColumn("Used", ({ replicates }) => formatCount(replicates)),
    numericColumn("Value", (result) => formatValue(result, unitOf(result))),
    ...verdictColumns(analysis),
    ...(measures.some(({ compare }) => compare) ? COMPARISON_COLUMNS : []),
  ];
}
