// Reports the fits that failed, and the data sets for which one method wrote no row although another did.
import { greatest, max, sort } from "d3-array";
import type { Dataset, FileProblem } from "../../dataset/dataset";
import { isLastInFile, MAX_PAIRINGS, rowsLackingInAny } from "../../dataset/lacking-rows";
import type { OrderedCell } from "../../dataset/order";
import { pairCells } from "../../dataset/pairing";
import { rowAt } from "../../dataset/row-list";
import { formatCount } from "../../format/numbers";
import { memoized } from "../../task/memoized";
import { RowStatus, type RowSelection } from "../estimate/row-selection";
import type { CheckObjection } from "../verdict/unsure";
import type { CheckedCell, ProblemContext, RowCheck } from "./check";
import { repeatedResults } from "./repeated-results";
import { formatShare, inParentheses, labelOf, severityOfLoss, shareOfCells, subjectOf } from "./wording";

export interface UnpairedRows {
  /** The cell's rows whose data set another method lacks. */
  unpaired: number[];
  /** How many data sets this method lacks that another has. */
  absent: number;
  /** Set where the methods were too many to compare each with each, so that `absent` may be too low. */
  mayLackMore?: boolean;
}

const ALL_PAIRED: UnpairedRows = { unpaired: [], absent: 0 };
const MIN_FULLEST = 4;

/**
 * The rows of `cell` whose data set `other` has no row for, although it has rows for later ones.
 */
function findRowsLackingIn(other: OrderedCell, cell: OrderedCell): number[] {
  if (cell.ids === "none") return [];
  const [paired] = pairCells(cell, other);
  if (paired.size === cell.rows.size || (!paired.index && !cell.rows.index)) return [];
  const lacking: number[] = [];
  for (let position = 0, pairsSeen = 0; pairsSeen < paired.size; position++) {
    const row = rowAt(cell.rows, position);
    if (row === rowAt(paired, pairsSeen)) pairsSeen++;
    else if (!isLastInFile(cell, position)) lacking.push(row);
  }
  return lacking;
}

/** Both cells of a pair ask for the same rows, and pairing is slow where shards each number from 1. */
const knownLacking = new WeakMap<OrderedCell, Map<OrderedCell, number[]>>();

function rowsLackingIn(other: OrderedCell, cell: OrderedCell): number[] {
  const byOther = knownLacking.get(cell) ?? new Map<OrderedCell, number[]>();
  const rows = byOther.get(other) ?? findRowsLackingIn(other, cell);
  knownLacking.set(cell, byOther.set(other, rows));
  return rows;
}

/**
 * One cell for each set of data sets in a scenario. Most have one set, so the methods need not be paired each with each.
 * It is undefined where there are too many sets to pair each method with.
 */
const cellsWithDistinctDataSets = memoized((selection: RowSelection): OrderedCell[] | undefined => {
  const distinct: OrderedCell[] = [];
  for (const cell of selection.scenario.cells) {
    const ordered = selection.orderOf(cell);
    const isAlike = (other: OrderedCell): boolean =>
      other.rows.size === cell.size && pairCells(ordered, other)[0].size === cell.size;
    if (!distinct.some(isAlike)) distinct.push(ordered);
    if (distinct.length > Math.max(1, MAX_PAIRINGS / selection.scenario.cells.length)) return undefined;
  }
  return distinct;
});

/** Among very many methods, what one lacks is counted against the fullest few alone. */
const matchedAtOnce = memoized((selection: RowSelection) => {
  const cells = selection.scenario.cells.map((cell) => selection.orderOf(cell));
  const lacking = rowsLackingInAny(cells);
  return {
    lackingIn: new Map(cells.map((ordered, i) => [ordered, lacking[i]])),
    fullest: sort(cells, ({ rows }) => -rows.size).slice(0, Math.max(MIN_FULLEST, MAX_PAIRINGS / cells.length)),
  };
});

function unpairedAmongMany(ordered: OrderedCell, selection: RowSelection): UnpairedRows {
  const { lackingIn, fullest } = matchedAtOnce(selection);
  const absent = max(fullest, (other) => findRowsLackingIn(ordered, other).length) ?? 0;
  return { unpaired: lackingIn.get(ordered) ?? [], absent, mayLackMore: true };
}

function unpairedAmongFew(ordered: OrderedCell, distinct: readonly OrderedCell[]): UnpairedRows {
  const others = distinct.filter((other) => other !== ordered);
  return {
    unpaired: [...new Set(others.flatMap((other) => rowsLackingIn(other, ordered)))],
    absent: max(others, (other) => rowsLackingIn(ordered, other).length) ?? 0,
  };
}

/** Keeps even a failure rate of 100% from being `met`, since a study in which nothing worked has not been run. */
export function objectionIfAllFailed({ cells }: Dataset): CheckObjection | undefined {
  if (cells.some(({ size, failedCount }) => failedCount < size)) return undefined;
  return { code: "failed-replicates", text: "no replicate of the study has a result", isPermanent: true };
}

function adviceOn({ study, cells }: ProblemContext): string {
  if (cells.every(({ failed, present }) => failed === present))
    return "No replicate has a result: look at the script, and at the columns that the spec names.";
  if (study.failures === "drop_for_all_methods") return "They are left out for every method.";
  return cells.some(({ cell }) => cell.method.length > 0)
    ? "They are left out for that method alone. To judge all methods on the same data sets, set failures: drop_for_all_methods."
    : "They are left out, so the measures describe only the fits that worked.";
}

/** One problem for all the cells, which gives the figures of the cell that lost the largest share. */
function lossProblems(
  context: ProblemContext,
  lostIn: (checked: CheckedCell) => number,
  totalIn: (checked: CheckedCell) => number,
  whatHappened: string,
  isAtLeast?: (checked: CheckedCell) => boolean | undefined,
): FileProblem[] {
  const shareLost = (checked: CheckedCell): number => lostIn(checked) / totalIn(checked);
  const affected = context.cells.filter((checked) => lostIn(checked) > 0);
  const worst = greatest(affected, shareLost);
  if (!worst) return [];
  const message =
    `${isAtLeast?.(worst) ? "At least " : ""}${formatCount(lostIn(worst))} of ${formatCount(totalIn(worst))} replicates ${whatHappened}, or ${formatShare(shareLost(worst))}` +
    `${inParentheses(labelOf(context, worst), shareOfCells(affected.length, context.cells.length, "affected"))}. ${adviceOn(context)}`;
  return [
    { code: "failed-replicates", severity: severityOfLoss(shareLost(worst)), message, subject: subjectOf(worst) },
  ];
}

export const failedReplicates: RowCheck<UnpairedRows> = {
  stage: "without copies",

  inspect({ cell, selection, findingOf }) {
    const distinct = cellsWithDistinctDataSets(selection);
    if (distinct?.length === 1) return ALL_PAIRED;
    const ordered = selection.orderOf(cell);
    const found = distinct ? unpairedAmongFew(ordered, distinct) : unpairedAmongMany(ordered, selection);
    const copies = new Set(findingOf(repeatedResults).copies.map(({ row }) => row));
    return { ...found, unpaired: found.unpaired.filter((row) => !copies.has(row)) };
  },

  exclude({ unpaired }, cell, selection, study) {
    if (study.failures !== "drop_for_all_methods") return;
    for (const row of unpaired) selection.exclude(cell, row, RowStatus.Dropped);
  },

  problems(context) {
    const absentIn = ({ findingOf }: CheckedCell): number => findingOf(failedReplicates).absent;
    const dataSetsOf = (checked: CheckedCell): number => absentIn(checked) + checked.present;
    return [
      ...lossProblems(
        context,
        ({ failed }) => failed,
        ({ present }) => present,
        "failed",
      ),
      ...lossProblems(
        context,
        absentIn,
        dataSetsOf,
        "have no row for one method but do for another",
        ({ findingOf }) => findingOf(failedReplicates).mayLackMore,
      ),
    ];
  },
};
