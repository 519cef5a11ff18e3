// Works out `any`, `all`, `sum`, `min` and `max` over the levels of `across`. That gives a cell with one row for each
// replicate, on which the measure is then worked out as on any other.
import type { CellRows } from "../../dataset/dataset";
import { positionsWhere, rowAt, rowListOf } from "../../dataset/row-list";
import { slotsIn } from "../../dataset/slots";
import { CompactIntegers } from "../../dataset/storage/compact-integers";
import { clusterUnits, replicateUnits, unconnectedCells } from "../../dataset/units";
import { namesOutside, reductionsIn, type Expression, type ReductionName } from "../../spec/expression/syntax";
import type { Measure, Study } from "../../spec/study";
import type { CellOrPair } from "../design";
import { levelsWithMethod, type ResultGroup } from "../result-groups";
import type { Basis } from "./basis";
import { reductionSlot, rowSeries } from "./expression-statistic";
import { RowStatus } from "./row-selection";
import { Sample } from "./sample";
import type { RowsLookup, ScenarioRows } from "./scenario-rows";
import { completeCases, keptByWhere, maxStatusOf } from "./statistic-of";
import { countUnits, inUnitOrder, unitSampleOf } from "./unit-sample";
import { mismatchByOrder } from "./unmatched-levels";

/** A missing value stays missing even where R would not need it, or only replicates without an event would be lost. */
const REDUCERS: Record<ReductionName, { start: number; add: (sofar: number, value: number) => number }> = {
  any: { start: 0, add: (sofar, value) => Math.max(sofar, Math.abs(Math.sign(value))) },
  all: { start: 1, add: (sofar, value) => Math.min(sofar, Math.abs(Math.sign(value))) },
  sum: { start: 0, add: (sofar, value) => sofar + value },
  min: { start: Infinity, add: Math.min },
  max: { start: -Infinity, add: Math.max },
};

/** One method's rows at one level. */
interface Level {
  cell: CellRows;
  rows: ScenarioRows;
  /** The rows that the measure's `where` keeps, whatever their status. */
  kept: Sample;
  replicateOfRow?: Uint32Array;
}

/** One method's replicates, each made of its rows at all the levels. */
interface Reduced {
  cell: CellRows;
  /** The highest `RowStatus` among the rows that `where` keeps. */
  statuses: Uint8Array;
  keptRows: Uint32Array;
  /** At how many levels the replicate has a row, whether or not `where` keeps it. */
  levelCounts: Uint32Array;
}

function reducedValues(
  measure: Measure,
  expression: Expression,
  levels: readonly Level[],
  count: number,
): CellRows["values"] {
  const values = new Map<string, Float64Array>();
  const [
    {
      cell,
      kept: { study },
    },
  ] = levels;
  // Only scenario columns can stand beside a reduction, and each is the same in every row.
  if (namesOutside("reduction", expression).length > 0) {
    for (const [slot] of slotsIn(expression, study, measure))
      values.set(
        slot,
        new Float64Array(count).fill(cell.values.get(slot)?.find((value) => !Number.isNaN(value)) ?? NaN),
      );
  }
  for (const reduction of reductionsIn(expression)) {
    const { start, add } = REDUCERS[reduction.name];
    const reduced = new Float64Array(count).fill(start);
    for (const { kept, replicateOfRow } of levels) {
      const [{ rows }] = kept.selections;
      const own = rowSeries(reduction.x, kept.replicates[0], study, measure).values;
      for (let position = 0; position < rows.size; position++) {
        const row = rowAt(rows, position);
        const replicate = replicateOfRow ? replicateOfRow[row] : row;
        reduced[replicate] = add(reduced[replicate], own[position]);
      }
    }
    values.set(reductionSlot(reduction), reduced);
  }
  return values;
}

function reduce(measure: Measure, expression: Expression, levels: readonly Level[], count: number): Reduced {
  const [statuses, failed] = [new Uint8Array(count), new Uint8Array(count)];
  const [keptRows, levelCounts, fileOf] = [new Uint32Array(count), new Uint32Array(count), new Uint16Array(count)];
  for (const { cell, rows, kept, replicateOfRow } of levels) {
    for (let row = 0; row < cell.size; row++) levelCounts[replicateOfRow ? replicateOfRow[row] : row]++;
    const statusOfRow = rows.selection.statusesOf(cell);
    const [{ rows: keptList }] = kept.selections;
    for (let position = 0; position < keptList.size; position++) {
      const row = rowAt(keptList, position);
      const replicate = replicateOfRow ? replicateOfRow[row] : row;
      if (keptRows[replicate]++ === 0) fileOf[replicate] = cell.files.at(row);
      if (statusOfRow) statuses[replicate] = Math.max(statuses[replicate], statusOfRow[row]);
      failed[replicate] |= cell.failed[row];
    }
  }
  const files = new CompactIntegers(Uint16Array);
  files.reserve(count);
  for (const file of fileOf) files.push(file);
  const cell = {
    ...levels[0].cell,
    size: count,
    files,
    failed,
    failedCount: failed.reduce((total, flag) => total + flag, 0),
    values: reducedValues(measure, expression, levels, count),
  };
  return { cell, statuses, keptRows, levelCounts };
}

/** The cluster of each replicate, and how many clusters there are. */
function clustersOfReplicates(levels: readonly Level[], count: number): { clusterOf: Uint32Array; count: number } {
  const clusters = clusterUnits(levels.map(({ cell, rows }) => rows.selection.orderOf(cell)));
  const clusterOf = new Uint32Array(count);
  levels.forEach(({ replicateOfRow }, i) => {
    clusters.ofRows[i]?.forEach((cluster, row) => (clusterOf[replicateOfRow ? replicateOfRow[row] : row] = cluster));
  });
  return { clusterOf, count: clusters.count };
}

/** Two methods are paired only after each is reduced, since a trial may stop sooner under one than under the other. */
export function reducedBasis(
  study: Study,
  { measure, sources }: ResultGroup,
  expression: Expression,
  { cell, versus }: CellOrPair,
  rowsOf: RowsLookup,
): Basis {
  const sides = (versus ? [cell, versus] : [cell]).map((method) =>
    levelsWithMethod(sources, method).map((member): Level => {
      const rows = rowsOf(member.scenario);
      return { cell: member.cell, rows, kept: keptByWhere(measure, rows.sample(member, RowStatus.Copy)) };
    }),
  );
  const levels = sides.flat();
  const ordered = levels.map((level) => level.rows.selection.orderOf(level.cell));
  const replicates = replicateUnits(ordered);
  const { count } = replicates;
  levels.forEach((level, i) => (level.replicateOfRow = replicates.ofRows[i]));
  const reduced = sides.map((own) => reduce(measure, expression, own, count));

  const maxStatus = maxStatusOf(measure).valueOf();
  const rows = rowListOf(
    positionsWhere(count, (i) =>
      reduced.every(({ keptRows, statuses }) => keptRows[i] > 0 && statuses[i] <= maxStatus),
    ),
  );
  const sample = completeCases(
    measure,
    new Sample(
      study,
      reduced.map((side) => ({ cell: side.cell, rows })),
    ),
  );
  const [first] = reduced;
  const present = rowListOf(
    positionsWhere(count, (i) => first.levelCounts[i] > 0 && first.statuses[i] < RowStatus.Copy.valueOf()),
  );
  const clusters = study.cluster.length > 0 ? clustersOfReplicates(levels, count) : undefined;
  const units = countUnits({ cell: first.cell, rows: present }, clusters?.clusterOf, clusters?.count ?? count);
  const [{ rows: used }] = sample.selections;
  const isIncomplete = (position: number): boolean =>
    reduced.some(({ levelCounts }, side) => levelCounts[rowAt(used, position)] < sides[side].length);
  const impossible = levels.some((level) => level.cell.lacksSe) && sample.size === 0 && rows.size > 0;
  return {
    sample: clusters
      ? unitSampleOf(study, [inUnitOrder(sample, clusters.clusterOf, units.present)], clusters.count)
      : sample,
    estimates: study.roles.estimate
      ? sides[0]
          .map((level) => keptByWhere(measure, level.rows.sample(level, RowStatus.Usable)))
          .flatMap((usable) => (usable.size > 1 ? [usable.replicates[0].estimate] : []))
      : [],
    account: {
      skipped: impossible ? 0 : rows.size - sample.size,
      units,
      incomplete: positionsWhere(used.size, isIncomplete).length,
      mismatch: unconnectedCells(replicates).length > 1 ? "no id in common" : mismatchByOrder(ordered),
    },
    impossible,
  };
}
