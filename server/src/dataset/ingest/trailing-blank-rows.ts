// Some scripts make room for every replicate at the start, and write the whole table after each one. The rows still to
// come are then blank: they are empty, as failures are, or hold zeros. They differ only in being all at the end.
import { sum } from "d3-array";
import type { Batch } from "../../readers/batch";

/** A run of empty rows at a file's end is always taken for failures if it has fewer rows per cell than this. */
const MIN_EMPTY_ROWS_PER_CELL = 3;
/** A run is taken as not yet run if so many failures in a row are less likely than this. Both limits are judgements. */
const MAX_CHANCE_OF_FAILURES = 0.001;

interface EmptyRow {
  line: number;
  /** The row's levels, joined. */
  cell: string;
  lacksLevel: boolean;
}

/** The rows without any result at a file's end, with the counts of the whole file. */
export interface EmptyRun {
  rows: readonly EmptyRow[];
  rowCount: number;
  emptyRowCount: number;
}

export function lacksLevel(labels: readonly string[]): boolean {
  return labels.some((label) => /^(|NA|<NA>|nan|\.)$/i.test(label));
}

/** Whether the row's first result is 0, and each of the others is 0 or missing. */
export function isZeroRow(results: readonly Float64Array[], row: number): boolean {
  return results[0][row] === 0 && results.every((values) => !values[row]);
}

/**
 * The chance of `length` blank rows in a row, at their rate among the other rows. Laplace's rule of succession,
 * (blank + 1) / (rows + 2), keeps that rate above 0 when none of the others is blank.
 */
export function chanceOfRun(length: number, otherBlankRows: number, otherRows: number): number {
  return ((otherBlankRows + 1) / (otherRows + 2)) ** length;
}

/** The run's rows after `lastLineRun`, if they lack their levels or are too many to be failures, and otherwise none. */
export function rowsNotYetRun({ rows: all, rowCount, emptyRowCount }: EmptyRun, lastLineRun = 0): EmptyRow[] {
  const rows = all.filter(({ line }) => line > lastLineRun);
  if (rows.every((row) => row.lacksLevel)) return rows;
  const rowsPerCell = rows.length / new Set(rows.map(({ cell }) => cell)).size;
  const chance = chanceOfRun(rowsPerCell, emptyRowCount - rows.length, rowCount - rows.length);
  return rowsPerCell >= MIN_EMPTY_ROWS_PER_CELL && chance < MAX_CHANCE_OF_FAILURES ? rows : [];
}

/** The run at the end of a file that was read in pieces, since an unfinished last line has a tracker of its own. */
export function joinedRun(trackers: readonly TrailingBlankRows[]): EmptyRun {
  const runs = trackers.toSorted((a, b) => a.lastLine - b.lastLine).map(({ emptyRun }) => emptyRun);
  const lastWithResults = runs.findLastIndex(({ rows, rowCount }) => rows.length < rowCount);
  return {
    rows: runs.slice(Math.max(0, lastWithResults)).flatMap(({ rows }) => rows),
    rowCount: sum(runs, ({ rowCount }) => rowCount),
    emptyRowCount: sum(runs, ({ emptyRowCount }) => emptyRowCount),
  };
}

function nextMissing(values: Float64Array, from: number): number {
  let row = from;
  while (row < values.length && !Number.isNaN(values[row])) row++;
  return row;
}

/** Tracks the blank rows at the end of what has been read of a file. */
export class TrailingBlankRows {
  lastLine = 0;
  private rowCount = 0;
  private emptyRowCount = 0;
  private trailingEmptyRows: EmptyRow[] = [];
  private zeroRowCount = 0;
  private trailingZeroCount = 0;

  get emptyRun(): EmptyRun {
    return { rows: this.trailingEmptyRows, rowCount: this.rowCount, emptyRowCount: this.emptyRowCount };
  }

  get endsInEmptyRows(): boolean {
    return this.trailingEmptyRows.length > 0;
  }

  /** Whether the script may yet fill in the last rows, so that a longer file need not be an append. */
  get mayBeFilledIn(): boolean {
    const { rowCount, zeroRowCount, trailingZeroCount: run } = this;
    const chance = chanceOfRun(run, zeroRowCount - run, rowCount - run);
    return this.endsInEmptyRows || (run < rowCount && chance < MAX_CHANCE_OF_FAILURES);
  }

  addBatch(batch: Batch, results: readonly Float64Array[], labelsAt: (row: number) => string[]): void {
    if (results.length === 0 || batch.size === 0) return;
    this.rowCount += batch.size;
    this.lastLine = batch.lines[batch.size - 1];
    this.addEmptyRows(batch, results, labelsAt);
    this.addZeroRows(batch.size, results);
  }

  addBatchWithoutBlanks({ size, lines }: Batch): void {
    if (size === 0) return;
    this.rowCount += size;
    this.lastLine = lines[size - 1];
    this.trailingEmptyRows = [];
    this.trailingZeroCount = 0;
  }

  private addEmptyRows(
    { size, lines, badRows, failedRows = [] }: Batch,
    results: readonly Float64Array[],
    labelsAt: (row: number) => string[],
  ): void {
    const [first] = results;
    const knownFailures = new Set([...badRows.map(({ row }) => row), ...failedRows]);
    let [runStart, runEnd] = [size, -1];
    for (let row = nextMissing(first, 0); row < size; row = nextMissing(first, row + 1)) {
      if (knownFailures.has(row) || !results.every((values) => Number.isNaN(values[row]))) continue;
      this.emptyRowCount++;
      if (row !== runEnd) runStart = row;
      runEnd = row + 1;
    }
    if (runEnd < size) runStart = size;
    if (runStart > 0) this.trailingEmptyRows = [];
    for (let row = runStart; row < size; row++) {
      const labels = labelsAt(row);
      this.trailingEmptyRows.push({ line: lines[row], cell: labels.join("\0"), lacksLevel: lacksLevel(labels) });
    }
  }

  private addZeroRows(size: number, results: readonly Float64Array[]): void {
    const [first] = results;
    for (let row = 0; row < size; row++) if (first[row] === 0 && isZeroRow(results, row)) this.zeroRowCount++;
    let runStart = size;
    while (runStart > 0 && isZeroRow(results, runStart - 1)) runStart--;
    this.trailingZeroCount = (runStart > 0 ? 0 : this.trailingZeroCount) + size - runStart;
  }
}
