import type { Wanted } from "../../table/table";
import { levelOfText } from "../../table/values";
import { ColumnOrder, type Dictionaries, type Frame, type LevelColumn } from "./columns";
import { Header } from "./header";
import { LaneReader, type Values } from "./lane-reader";
import { findLanes, type Lane } from "./lanes";
import type { Layout } from "./layout";

/** How to get one lane's replicates out of a batch. */
export interface BoundLane {
  lane: Lane;
  /** In the order of `Layout.slots`. */
  slots: Values[];
  converged?: Values;
  where?: Values;
  numbersUsed: ReadonlySet<number>;
}

/** A layout fitted to one header. */
export interface Binding {
  wanted: Wanted;
  /** The factors that have columns: the scenario's, then the estimand's, then the method's. */
  factors: LevelColumn[];
  ids?: (frame: Frame) => Int32Array;
  lanes: BoundLane[];
}

/** Several id columns make one id. */
function joinIds(columns: LevelColumn[], dictionaries: Dictionaries): Binding["ids"] {
  if (columns.length <= 1) return columns.at(0)?.codes;
  const joint = dictionaries.of("", "id");
  return (frame) => {
    const codes = columns.map((column) => column.codes(frame));
    const idOf = (row: number): number =>
      joint.codeOf({ ...levelOfText(""), label: codes.map((own) => own[row]).join() });
    return Int32Array.from({ length: frame.batch.size }, (_, row) => idOf(row));
  };
}

/** Throws a `Mismatch` when the file lacks what the spec names. A column wins over a placeholder of the path. */
export function bind(
  layout: Layout,
  file: { name: string; columns: readonly string[]; captures: readonly string[] },
  dictionaries: Dictionaries,
): Binding {
  const { study } = layout;
  const header = new Header(
    [...file.columns, ...file.captures.map((name) => (file.columns.includes(name) ? "" : name))],
    file.name,
  );
  const order = new ColumnOrder(file.columns.length);
  const readerOf = (lane: Lane): LaneReader => new LaneReader(layout, lane, { header, order, dictionaries });

  const shared = readerOf({});
  const idColumns = study.replicate.map(({ value, span }) => shared.levels(value, span, "id"));
  const factorNames = [...study.scenario, ...(study.estimand ? [study.estimand] : []), ...study.method];
  const factors = factorNames.map(({ value, span }) => shared.levels(value, span));
  const lanes = findLanes(layout, header).map((lane): BoundLane => {
    const reader = readerOf(lane);
    return {
      lane,
      slots: [...layout.slots.values()].map((slot) => reader.role(slot)),
      converged: study.roles.converged && reader.source(study.roles.converged),
      where: study.where && reader.expression(study.where.value, study.where.span),
      numbersUsed: reader.numbersUsed,
    };
  });
  return { wanted: order, factors, ids: joinIds(idColumns, dictionaries), lanes };
}
