import type { BadRow, Batch, ColumnRequest, ListNameColumn, TableSink } from "../../readers/batch";
import { SeriesCache } from "../../stats/series";
import type { NameColumn, NamesByCell } from "../pooled-names";
import type { CapacityHint } from "../storage/cell-builder";
import type { CellIndex } from "../storage/cell-index";
import { NO_CELL } from "../storage/pending-rows";
import { IdStretches } from "../stretches";
import type { BoundColumnGroup, HeaderBinding } from "./binding";
import type { RowWithoutCluster } from "./clusters";
import type { FileBatch } from "./columns";
import { TrailingBlankRows } from "./trailing-blank-rows";

/** This many of a file's bad rows are kept with their messages. The rest are only counted. */
const MAX_BAD_ROWS_KEPT = 20;

/** What a sink needs from the store that it fills. */
export interface RowDestination {
  index: CellIndex;
  /** Where the rows that `where` may have filtered are noted, without their values. */
  leftOutIndex: CellIndex;
  /** The indices of the estimate and the se among the slots, or −1 for a role that the study lacks. */
  estimateSlot: number;
  seSlot: number;
  /** The slots that only running a replicate can fill. */
  resultSlots: readonly number[];
  /** A row has failed if all of these slots are missing, unless there are none. */
  failureSlots: readonly number[];
  /** Set once any result has been 0, missing or infinite. Until then, no row need be searched for such values. */
  hasBlankValues: boolean;
  bind(columns: readonly string[], listNames: readonly ListNameColumn[], sink: FileRowSink): HeaderBinding;
  capacityHint: CapacityHint;
}

/** The rows that are bad as a whole rather than in one value, so that even their factor levels may be wrong. */
function malformedRows({ badRows }: Batch): number[] {
  return badRows.flatMap(({ row, numberPosition }) => (row !== undefined && numberPosition === undefined ? [row] : []));
}

let sharedRoutes = new Int32Array(0);

/** Gives an array of zeros with one route for each row. The next call reuses the array. */
function blankRoutes(size: number): Int32Array {
  if (size > sharedRoutes.length) sharedRoutes = new Int32Array(size);
  return sharedRoutes.subarray(0, size).fill(0);
}

function leaveOutUnless(condition: Float64Array, routes: Int32Array): void {
  condition.forEach((holds, row) => {
    if (!holds) routes[row] = NO_CELL;
  });
}

/** Whether no value is 0, missing or infinite, and with `arePositive` none is negative. */
function areOrdinary(values: Float64Array, arePositive: boolean): boolean {
  for (let row = 0; row < values.length; row++) {
    const size = arePositive ? values[row] : Math.abs(values[row]);
    if (!(size > 0 && size < Infinity)) return false;
  }
  return true;
}

function forEachInvalidEstimate(estimates: Float64Array, visit: (row: number) => void): void {
  for (let row = 0; row < estimates.length; row++) if (!Number.isFinite(estimates[row])) visit(row);
}

/** A missing se is left to `MissingSes`, since the method may never give one. */
function forEachInvalidSe(ses: Float64Array, visit: (row: number) => void): void {
  for (let row = 0; row < ses.length; row++) if (ses[row] < 0 || ses[row] === Infinity) visit(row);
}

function forEachEmptyRow([first, ...others]: Float64Array[], visit: (row: number) => void): void {
  for (let row = 0; row < first.length; row++) {
    if (Number.isNaN(first[row]) && others.every((values) => Number.isNaN(values[row]))) visit(row);
  }
}

/**
 * Receives one file's batches from a reader, and appends their rows to the cells. A sink's rows can only be removed
 * together, so a file's unfinished last line gets a sink of its own.
 */
export class FileRowSink implements TableSink {
  readonly badRows: BadRow[] = [];
  badRowCount = 0;
  readonly blankRows = new TrailingBlankRows();
  hasLines = true;
  readonly idsLeftOut = new IdStretches();
  names?: Map<NameColumn, NamesByCell>;
  binding?: HeaderBinding;

  constructor(
    private readonly destination: RowDestination,
    readonly id: number,
    readonly name: string,
    readonly captures: ReadonlyMap<string, string>,
  ) {}

  select(header: readonly string[], listNames: readonly ListNameColumn[] = []): ColumnRequest {
    this.binding = this.destination.bind(header, listNames, this);
    return this.binding.request;
  }

  accept(batch: Batch): void {
    const { binding } = this;
    if (!binding) throw new Error("Rows came before their header.");
    const fileBatch: FileBatch = {
      batch,
      seriesCache: new SeriesCache(batch.size),
      captures: [...this.captures.values()],
    };
    const withoutCluster = binding.rowsWithoutCluster(fileBatch);
    const isChosen = ({ row }: RowWithoutCluster): boolean =>
      binding.groups.some(({ where }) => !where || where(fileBatch).values[row]);
    this.noteBadRows(batch.badRows, withoutCluster.filter(isChosen));

    const clusters = binding.clusters?.(fileBatch);
    const codes = binding.factors.map((factor) => factor.codes(fileBatch));
    const ids = binding.ids?.(fileBatch);
    const names = binding.names.map(({ column, codes }) => ({ byCell: this.namesIn(column), codes: codes(fileBatch) }));
    const { resultSlots, seSlot } = this.destination;
    const results = binding.groups.flatMap((group) => resultSlots.map((slot) => group.slots[slot](fileBatch).values));
    const hasBlankValues = !results.every((values, i) =>
      areOrdinary(values, resultSlots[i % resultSlots.length] === seSlot),
    );
    this.destination.hasBlankValues ||= hasBlankValues;
    binding.groups.forEach((group, groupIndex) => {
      const slots = group.slots.map((slot) => slot(fileBatch).values);
      const failed = this.findFailures(fileBatch, group, hasBlankValues ? slots : undefined);
      const { index, capacityHint } = this.destination;
      const routes = index.route(group.group, groupIndex, binding.factors, codes, this.initialRoutes(fileBatch, group));
      this.routeMalformedRows(
        batch,
        routes,
        (row) => index.existingCellOf(group.group, codes, row),
        group.where?.(fileBatch).values,
      );
      for (const { row } of withoutCluster) routes[row] = NO_CELL;
      index.append({ file: this.id, lines: batch.lines, ids, clusters, failed, slots }, routes, capacityHint);
      for (const { byCell, codes: nameCodes } of names) {
        routes.forEach((cell, row) => {
          if (cell === NO_CELL) return;
          const entries = byCell.get(index.keyOf(cell));
          if (entries) entries.push(batch.lines[row], nameCodes[row]);
          else byCell.set(index.keyOf(cell), [batch.lines[row], nameCodes[row]]);
        });
      }
      this.noteLeftOutRows(fileBatch, groupIndex, binding, codes, ids);
    });
    const labels = binding.factors.map(
      ({ dictionary }, i) =>
        (row: number) =>
          dictionary.levelOf(codes[i][row]).label,
    );
    if (hasBlankValues) this.blankRows.addBatch(batch, results, (row) => labels.map((label) => label(row)));
    else if (results.length > 0) this.blankRows.addBatchWithoutBlanks(batch);
  }

  /** A line counts once, however many faults it has. */
  private noteBadRows(unreadable: readonly BadRow[], withoutCluster: readonly BadRow[]): void {
    const all =
      withoutCluster.length > 0 ? [...unreadable, ...withoutCluster].sort((a, b) => a.line - b.line) : unreadable;
    const badRows = all.filter((badRow, i) => i === 0 || badRow.line !== all[i - 1].line);
    this.badRows.push(...badRows.slice(0, MAX_BAD_ROWS_KEPT - this.badRows.length));
    this.badRowCount += badRows.length;
  }

  /** Notes the rows that `where` leaves out, since their replicates were run all the same. */
  private noteLeftOutRows(
    fileBatch: FileBatch,
    groupIndex: number,
    { groups, factors }: HeaderBinding,
    codes: readonly Int32Array[],
    ids?: Int32Array,
  ): void {
    const { group, where, designConditions } = groups[groupIndex];
    if (!where) return;
    const { batch } = fileBatch;
    const { leftOutIndex } = this.destination;
    const routes = blankRoutes(batch.size);
    for (const row of malformedRows(batch)) routes[row] = NO_CELL;
    where(fileBatch).values.forEach((passes, row) => {
      if (passes) routes[row] = NO_CELL;
      else if (ids && routes[row] !== NO_CELL && ids[row] >= 0) this.idsLeftOut.add(ids[row]);
    });
    if (!designConditions) return;
    for (const condition of designConditions) leaveOutUnless(condition(fileBatch).values, routes);
    leftOutIndex.route(group, groupIndex, factors, codes, routes);
    leftOutIndex.append({ file: this.id, lines: batch.lines, ids, slots: [] }, routes);
  }

  private namesIn(column: NameColumn): NamesByCell {
    const names = this.names?.get(column) ?? new Map<string, number[]>();
    (this.names ??= new Map()).set(column, names);
    return names;
  }

  /**
   * Gives `NO_CELL` for each row that is malformed or that `where` leaves out, and 0 for the rows still to be routed.
   */
  private initialRoutes(fileBatch: FileBatch, { where }: BoundColumnGroup): Int32Array {
    const routes = blankRoutes(fileBatch.batch.size);
    if (where) leaveOutUnless(where(fileBatch).values, routes);
    for (const row of malformedRows(fileBatch.batch)) routes[row] = NO_CELL;
    return routes;
  }

  /** A row whose levels may be nonsense counts only in a cell that its file has already given a row. */
  private routeMalformedRows(
    batch: Batch,
    routes: Int32Array,
    cellOf: (row: number) => number,
    where?: Float64Array,
  ): void {
    for (const row of malformedRows(batch)) {
      const cell = where && !where[row] ? NO_CELL : cellOf(row);
      if (cell === NO_CELL) continue;
      if (routes.lastIndexOf(cell, row) >= 0 || this.destination.index.completeCells()[cell].hasRowsOf(this.id))
        routes[row] = cell;
    }
  }

  /**
   * Flags the rows that have an invalid estimate or se, have no result at all, did not converge or could not be read.
   * The result is undefined when no row has failed. `slots` are given only if some of their values may be invalid.
   */
  private findFailures(fileBatch: FileBatch, group: BoundColumnGroup, slots?: Float64Array[]): Uint8Array | undefined {
    const { estimateSlot, seSlot, failureSlots } = this.destination;
    let failed: Uint8Array | undefined;
    const fail = (row: number): void => {
      (failed ??= new Uint8Array(fileBatch.batch.size))[row] = 1;
    };
    if (slots) {
      if (estimateSlot >= 0) forEachInvalidEstimate(slots[estimateSlot], fail);
      if (seSlot >= 0) forEachInvalidSe(slots[seSlot], fail);
      const signs = failureSlots.map((slot) => slots[slot]);
      if (signs.length > 0) forEachEmptyRow(signs, fail);
    }
    group.converged?.(fileBatch).values.forEach((converged, row) => {
      if (!converged) fail(row);
    });
    fileBatch.batch.failedRows?.forEach(fail);
    for (const { row, numberPosition } of fileBatch.batch.badRows) {
      if (row !== undefined && (numberPosition === undefined || group.numbersUsed.has(numberPosition))) fail(row);
    }
    return failed;
  }
}
