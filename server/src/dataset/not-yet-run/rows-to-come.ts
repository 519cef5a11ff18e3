import { group } from "d3-array";
import type { CellRows, Dataset, ResultFile } from "../dataset";
import { lacksLevel, type TrailingBlankRows } from "../ingest/trailing-blank-rows";
import { gather, positionsWhere } from "../row-list";
import { newGeneration } from "../storage/cell-builder";
import { findEmptyEnds } from "./empty-rows";
import type { FilePart } from "./file-part";
import { emptyRowProblems, suspiciousZeroProblems, zerosToComeProblems } from "./problems";
import { ZeroRows } from "./zero-rows";

export interface RowsRun extends Pick<Dataset, "cells" | "problems"> {
  /** Does the same for rows that are stored without their values, as those that `where` leaves out are. */
  withoutEmptyEnds: (cell: CellRows) => CellRows;
}

function withRowsWhere(cell: CellRows, stays: (row: number) => boolean): CellRows {
  const index = positionsWhere(cell.size, stays);
  const failed = Uint8Array.from(index, (row) => cell.failed[row]);
  return {
    ...cell,
    size: index.length,
    generation: newGeneration(),
    ids: cell.ids?.pick(index),
    clusters: cell.clusters?.pick(index),
    files: cell.files.pick(index),
    lines: cell.lines.pick(index),
    failed,
    failedCount: failed.reduce((count, flag) => count + flag, 0),
    values: new Map([...cell.values].map(([slot, values]) => [slot, gather(values, { size: index.length, index })])),
  };
}

function withoutTrailingRows(cell: CellRows, parts: readonly FilePart[] = []): CellRows {
  const removed = new Set(parts.flatMap(({ trailing }) => trailing));
  return removed.size === 0 ? cell : withRowsWhere(cell, (row) => !removed.has(row));
}

/** Whether the cell's levels are only what the blank rows were filled with: missing, or 0 as their ids are. */
function hasBlankLevels({ scenario, method, ids, size }: CellRows): boolean {
  const levels = [...scenario, ...method];
  const isUnnumbered = size > 1 && ids?.head(size).every((id) => id === 0) === true;
  return lacksLevel(levels.map(({ label }) => label)) || (isUnnumbered && levels.some(({ number }) => number === 0));
}

/** Leaves out the rows that a script has made room for, but has not yet run. The stored cells keep them. */
export class RowsToCome {
  private readonly zeroRows: ZeroRows;

  constructor(private readonly resultSlots: readonly string[]) {
    this.zeroRows = new ZeroRows(resultSlots);
  }

  /** `trackers` holds the tracker of each of `files`. `hasBlankValues` is as in `RowDestination`. */
  leaveOut(
    stored: readonly CellRows[],
    files: readonly ResultFile[],
    trackers: readonly (TrailingBlankRows | undefined)[],
    hasBlankValues: boolean,
  ): RowsRun {
    if (!hasBlankValues) return { cells: stored, problems: [], withoutEmptyEnds: (cell) => cell };
    const emptyEnds = findEmptyEnds(stored, files, trackers, this.resultSlots);
    const zeros = this.zeroRows.findEnds(stored, files);
    const partsByCell = group([...emptyEnds.flatMap(({ parts }) => parts), ...zeros.toCome], ({ cell }) => cell);
    const cells = stored
      .map((cell) => withoutTrailingRows(cell, partsByCell.get(cell)))
      // A cell that is still to be run holds back "enough", unless even its levels are still to come.
      .filter((cell, i) => cell.size > 0 || !hasBlankLevels(stored[i]));
    const hasRowsLeft = cells.some(({ size }) => size > 0);
    const problems = [
      ...emptyRowProblems(emptyEnds, hasRowsLeft),
      ...zerosToComeProblems(zeros.toCome, files),
      ...suspiciousZeroProblems(zeros.suspicious, files),
    ];
    const endLines = new Map(emptyEnds.map(({ file, line }) => [file.rank, line]));
    const isBeforeEnd = (cell: CellRows, row: number): boolean =>
      cell.lines.at(row) < (endLines.get(files[cell.files.at(row)].rank) ?? Infinity);
    return {
      cells,
      problems,
      withoutEmptyEnds: (cell) => (endLines.size === 0 ? cell : withRowsWhere(cell, (row) => isBeforeEnd(cell, row))),
    };
  }
}
