// Finds rows that copy earlier ones, as a copied file or a reused seed makes them. Each result then counts once.
import { greatest, sum } from "d3-array";
import type { OrderedCell } from "../../dataset/order";
import { gather, rowAt } from "../../dataset/row-list";
import { plural } from "../../format/numbers";
import type { Study } from "../../spec/study";
import { firstOccurrences } from "../../stats/identical-rows";
import { couldAgreeByChance, findRepeats, recurrences, type Repeat } from "../../stats/repeats";
import { RowStatus } from "../estimate/row-selection";
import type { CheckedCell, RowCheck } from "./check";
import { repeatsOfWholeClusters } from "./clustered-rows";
import { inParentheses, locationOf, onRow, shareOfCells } from "./wording";

export interface RowPair {
  row: number;
  earlier: number;
}

export interface RepeatedRows {
  /** The rows that repeat an earlier result. */
  copies: RowPair[];
  /** The rows that have the id of an earlier row in their file, but another result. */
  duplicateIds: RowPair[];
  /** True when the numbering starts again within a file, as it does in stacked batches. */
  isRenumbered: boolean;
  /** How many rows have the id and the result of an earlier one, where results are too alike for that to show a copy. */
  undecided: number;
}

const NO_REPEATS: RepeatedRows = { copies: [], duplicateIds: [], isRenumbered: false, undecided: 0 };

/** The positions whose id has occurred before in the same file and cluster. */
function recurringIds({ cell, rows, ids, ranks }: OrderedCell, { replicate, cluster }: Study): Repeat[] {
  if (!cell.ids || ids !== "repeated in a file") return [];
  // An id that only names the cluster is meant to be on all of its rows.
  if (replicate.every((column) => cluster.some(({ value }) => value === column.value))) return [];
  const columns = [cell.ids.head(cell.size), ranks(), ...(cell.clusters ? [cell.clusters.head(cell.size)] : [])];
  const keys = columns.map((column) => gather(Float64Array.from(column), rows));
  const firsts = firstOccurrences(keys);
  return firsts ? recurrences(firsts) : [];
}

function findRepeatedRows(ordered: OrderedCell, study: Study): RepeatedRows {
  const { cell, rows } = ordered;
  const columns = [...cell.values.values()].map((values) => gather(values, rows));
  if (columns.length === 0 || rows.size === 0) return NO_REPEATS;
  const firsts = firstOccurrences(columns);
  if (!firsts && ordered.ids !== "repeated in a file") return NO_REPEATS;
  const hasFailed = (position: number): boolean => cell.failed[rowAt(rows, position)] === 1;
  const repeats = firsts ? repeatsOfWholeClusters(ordered, findRepeats(firsts, hasFailed), firsts) : [];

  const repeatedPositions = new Set(repeats.map(({ position }) => position));
  const recurring = recurringIds(ordered, study);
  const sameId = recurring.filter(({ position }) => !repeatedPositions.has(position));
  const differing = sameId.filter(({ position, original }) => !firsts || firsts[position] !== firsts[original]);
  const toRows = ({ position, original }: Repeat): RowPair => ({
    row: rowAt(rows, position),
    earlier: rowAt(rows, original),
  });
  // Where some rows of one id differ, the ids are simply used twice, and the rows that agree do so by chance.
  const agreeing = differing.length === 0 ? sameId : [];
  const isRenumbered = recurring.length > 1 && recurring.some(({ original }) => original === 0);
  // Batches that each number from 1 also agree when nearly every result is the same, as at a power of 100%.
  const isUndecided = isRenumbered && repeats.length === 0 && firsts && couldAgreeByChance(firsts, agreeing);
  return {
    copies: [...repeats, ...(isUndecided ? [] : agreeing)].map(toRows),
    duplicateIds: differing.map(toRows),
    isRenumbered,
    undecided: isUndecided ? agreeing.length : 0,
  };
}

export const repeatedResults: RowCheck<RepeatedRows> = {
  stage: "all rows",

  inspect: ({ study, cell, selection }) => findRepeatedRows(selection.orderOf(cell), study),

  exclude({ copies }, cell, selection) {
    for (const { row } of copies) selection.exclude(cell, row, RowStatus.Copy);
  },

  problems(context) {
    const copyCount = ({ findingOf }: CheckedCell): number => findingOf(repeatedResults).copies.length;
    const affected = context.cells.filter((checked) => copyCount(checked) > 0);
    const worst = greatest(affected, copyCount);
    if (!worst) return [];
    const [{ row, earlier }] = worst.findingOf(repeatedResults).copies;
    const undecided = sum(context.cells, ({ findingOf }) => findingOf(repeatedResults).undecided);
    const message =
      `From here on, results repeat those from ${locationOf(context, worst.cell, earlier)}: ${plural(sum(affected, copyCount), "replicate")} in all` +
      `${inParentheses(shareOfCells(affected.length, context.cells.length, "affected"))}. Each counts once. ` +
      "Look for a copied file, or a seed that was used twice." +
      (undecided > 0
        ? ` Where results are too alike to tell, another ${plural(undecided, "row")} may be copies, and still count.`
        : "");
    return [onRow({ code: "repeated-results", severity: "warning", message }, context, worst.cell, row)];
  },
};
