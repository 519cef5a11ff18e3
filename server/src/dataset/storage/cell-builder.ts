import type { CellLevels, CellRows } from "../dataset";
import { positionsWhere } from "../row-list";
import type { ColumnArena } from "./column-arena";
import { CompactIntegers } from "./compact-integers";

type StoredColumn = Float64Array | Uint8Array;

const NO_FLAGS = new Uint8Array(0);
const NO_VALUES = new Float64Array(0);

let lastGeneration = 0;

/** Generations are unique in the process, so that two different sets of rows are never taken for each other. */
export function newGeneration(): number {
  return ++lastGeneration;
}

function pickInto<T extends StoredColumn>(column: T, rows: Uint32Array, capacity: number): T {
  const copy = new (column.constructor as new (length: number) => T)(capacity);
  for (let i = 0; i < rows.length; i++) copy[i] = column[rows[i]];
  return copy;
}

const MIN_ROWS_TO_PROJECT = 8;

/**
 * Room for the size that the cell is expected to reach, so that it is seldom copied. The 5% margin and the limits on
 * the growth factor are judgements that affect only speed and memory.
 */
function capacityFor(size: number, growth: number): number {
  // A few rows say too little about how far the cell will grow.
  if (size < MIN_ROWS_TO_PROJECT) return 2 * size + 1;
  return Math.ceil(size * Math.min(Math.max(1.05 * growth, 1.25), 2048));
}

/** Two columns are copied at a time, since a turn of the loop costs as much as the copy does. */
function copySlots(
  sources: readonly Float64Array[],
  targets: readonly Float64Array[],
  order: Int32Array,
  from: number,
  to: number,
  shift: number,
): void {
  for (let slot = 0; slot < targets.length; slot += 2) {
    const next = Math.min(slot + 1, targets.length - 1);
    const one = targets[slot];
    const other = targets[next];
    const newOne = sources[slot];
    const newOther = sources[next];
    for (let i = from; i < to; i++) {
      const a = newOne[order[i]];
      const b = newOther[order[i]];
      one[i + shift] = a;
      other[i + shift] = b;
    }
  }
}

/** What a load in progress tells the cells, so that they can allocate their columns once. */
export interface CapacityHint {
  /** How many times its present size the study is likely to reach once the files have been read. */
  growth: number;
  arena: ColumnArena;
}

/** Rows of any cells, by column. */
export interface RowColumns {
  files: Int32Array;
  lines: Int32Array;
  ids?: Int32Array;
  clusters?: Int32Array;
  /** Each row's failure flag. The array is absent when no row has failed. */
  failed?: Uint8Array;
  slots: readonly Float64Array[];
}

/** One cell's growing columns. A row, once written, is never changed in place, so a snapshot costs no copy. */
export class CellBuilder {
  size = 0;
  private failedCount = 0;
  private ids = new CompactIntegers(Int32Array);
  private clusters?: CompactIntegers;
  private files = new CompactIntegers(Uint16Array);
  private lines = new CompactIntegers(Int32Array);
  private failed: Uint8Array = NO_FLAGS;
  private slots: Float64Array[];

  private generation = newGeneration();
  private latestSnapshot?: CellRows;
  /** The row that comes first in the files, among the first `searched` rows. */
  private first = { row: 0, searched: 0 };

  constructor(
    readonly levels: CellLevels,
    /** The index of the cell's column group, which orders the cells that come from one row of a wide file. */
    readonly groupIndex: number,
    private readonly slotNames: readonly string[],
    private readonly hasIds: boolean,
    hasClusters: boolean,
  ) {
    if (hasClusters) this.clusters = new CompactIntegers(Int32Array);
    this.slots = slotNames.map(() => NO_VALUES);
  }

  get key(): string {
    return this.levels.key;
  }

  /** Adds the rows that `order` names between `from` and `to`. Give a `hint` only if it holds for this cell. */
  append(rows: RowColumns, order: Int32Array, from: number, to: number, hint?: CapacityHint): void {
    const size = this.size + to - from;
    if (size > this.failed.length) {
      const capacity = capacityFor(size, hint?.growth ?? 1);
      // Only a large allocation that will stay mostly unwritten for now gains from the arena.
      this.reallocate(capacity, capacity > Math.max(4096, 4 * size) ? hint?.arena : undefined);
    }
    const shift = this.size - from;
    this.files.pushAll(rows.files, order, from, to);
    this.lines.pushAll(rows.lines, order, from, to);
    if (rows.ids) this.ids.pushAll(rows.ids, order, from, to);
    if (rows.clusters) this.clusters?.pushAll(rows.clusters, order, from, to);
    for (let i = from; rows.failed && i < to; i++) this.failedCount += this.failed[i + shift] = rows.failed[order[i]];
    copySlots(rows.slots, this.slots, order, from, to, shift);
    this.size = size;
  }

  hasRowsOf(file: number): boolean {
    for (let row = this.size - 1; row >= 0; row--) if (this.files.at(row) === file) return true;
    return false;
  }

  /** Takes away each file's rows from its line in `removeFromLine` on. */
  removeRows(removeFromLine: Float64Array): void {
    const stays = (row: number): boolean => this.lines.at(row) < removeFromLine[this.files.at(row)];
    let leadingKeptCount = 0;
    while (leadingKeptCount < this.size && stays(leadingKeptCount)) leadingKeptCount++;
    if (leadingKeptCount === this.size) return;
    const kept = positionsWhere(this.size, stays);
    const capacity = this.failed.length;
    if (this.hasIds) this.ids = this.ids.pick(kept);
    this.clusters = this.clusters?.pick(kept);
    this.files = this.files.pick(kept);
    this.lines = this.lines.pick(kept);
    this.failed = pickInto(this.failed, kept, capacity);
    this.slots = this.slots.map((slot) => pickInto(slot, kept, capacity));
    if (this.failedCount > 0) this.failedCount = this.failed.reduce((count, failed) => count + failed, 0);
    this.size = kept.length;
    this.generation = newGeneration();
    this.first = { row: 0, searched: 0 };
  }

  /**
   * Where the cell first appears, as a number that sorts by file and then line. The files' `ranks` may change between
   * calls, but their order must not.
   */
  firstAppearance(ranks: Int32Array): number {
    const { files, size } = this;
    let first = this.first.row;
    for (let row = this.first.searched, rank = ranks[files.at(first)]; row < size && rank > 0; row++) {
      if (ranks[files.at(row)] < rank) rank = ranks[files.at((first = row))];
    }
    this.first = { row: first, searched: size };
    return ranks[files.at(first)] * 2 ** 32 + this.lines.at(first);
  }

  snapshot(): CellRows {
    const { size, generation } = this;
    if (this.latestSnapshot?.size === size && this.latestSnapshot.generation === generation) return this.latestSnapshot;
    return (this.latestSnapshot = {
      scenario: this.levels.scenario,
      method: this.levels.method,
      key: this.key,
      scenarioKey: this.levels.scenarioKey,
      settingKey: this.levels.settingKey,
      methodKey: this.levels.methodKey,
      size,
      generation,
      ids: this.hasIds ? this.ids : undefined,
      clusters: this.clusters,
      files: this.files,
      lines: this.lines,
      failed: this.failed.subarray(0, size),
      failedCount: this.failedCount,
      values: new Map(this.slotNames.map((name, i) => [name, this.slots[i].subarray(0, size)])),
    });
  }

  /** One allocation holds all the columns, with the flags last so that the doubles are aligned. */
  private reallocate(capacity: number, arena?: ColumnArena): void {
    const copyInto = <T extends StoredColumn>(column: T, copy: T): T => {
      if (this.size > 0) copy.set(column.subarray(0, this.size));
      return copy;
    };
    const slotBytes = capacity * Float64Array.BYTES_PER_ELEMENT;
    const bytes = this.slots.length * slotBytes + capacity;
    const space = arena?.allocate(bytes) ?? new Uint8Array(bytes);
    this.slots = this.slots.map((slot, i) =>
      copyInto(slot, new Float64Array(space.buffer, space.byteOffset + i * slotBytes, capacity)),
    );
    this.failed = copyInto(this.failed, space.subarray(bytes - capacity));
    for (const integers of [this.ids, this.clusters, this.files, this.lines]) integers?.reserve(capacity);
  }
}
