import type { Analysis } from "../analysis/analysis";
import { formatCount, formatMce, formatNumber, formatValue } from "../protocol/format";
import type { Result, Status, Unit } from "../protocol/result";
import type { Column } from "./table";
import type { Colour } from "./terminal";

const STATUS_COLOURS: Partial<Record<Status, Colour>> = { short: "red", unsure: "yellow", met: "green" };

function factorColumn(factor: string): Column<Result> {
  return {
    heading: factor,
    align: "left",
    text: ({ cell, versus }) =>
      versus && versus[factor] !== cell[factor] ? `${cell[factor]} vs ${versus[factor]}` : cell[factor],
  };
}

const numeric = (heading: string, text: Column<Result>["text"]): Column<Result> => ({ heading, align: "right", text });

/** The columns of the table of results: what, where, on how many replicates, and with what verdict. */
export function resultColumns({ study, factors }: Analysis): Column<Result>[] {
  const units = new Map(study.measures.map(({ name, unit }) => [name, unit]));
  const unitOf = ({ measure }: Result): Unit => units.get(measure) ?? "number";
  return [
    { heading: "Measure", align: "left", text: ({ measure }) => measure },
    ...[...factors.scenario, ...factors.method].map(factorColumn),
    numeric("Present", ({ present }) => formatCount(present)),
    numeric("Failed", ({ failed }) => formatCount(failed)),
    numeric("Used", ({ replicates }) => formatCount(replicates)),
    numeric("Value", (result) => formatValue(result, unitOf(result))),
    numeric("MCE", (result) => formatMce(result.mce, unitOf(result), result.target)),
    numeric("Target", (result) => (result.target === null ? "" : formatNumber(result.target, unitOf(result)))),
    {
      heading: "Status",
      align: "left",
      text: ({ status }) => (status === "none" ? "" : status),
      colour: ({ status }) => STATUS_COLOURS[status],
    },
    numeric("R⁺", ({ required }) => (required === null ? "" : formatCount(required))),
  ];
}
