import type { CellLevels, CellRows } from "../dataset";

type Column = Float64Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;

/** Unique in the process, so that no two different sets of rows can be taken for each other. */
let generations = 0;

function resized<T extends Column>(column: T, size: number, capacity: number): T {
  const copy = new (column.constructor as new (length: number) => T)(capacity);
  copy.set(column.subarray(0, size));
  return copy;
}

/** Room for the size that the cell is heading for, so that it is seldom copied. */
function capacityFor(size: number, growth: number): number {
  return Math.ceil(size * Math.min(Math.max(1.05 * growth, 1.25), 2048));
}

/** One lane of a batch. */
export interface Arrivals {
  file: number;
  lines: Uint32Array;
  ids?: Int32Array;
  /** Absent when none has failed. */
  failed?: Uint8Array;
  slots: readonly Float64Array[];
}

/** One cell's growing columns. A row, once written, is never changed in place, so a snapshot costs no copy. */
export class CellBuilder {
  size = 0;
  private failedCount = 0;
  private ids = new Int32Array(0);
  private files = new Uint16Array(0);
  private lines = new Uint32Array(0);
  private failed = new Uint8Array(0);
  private slots: Float64Array[];

  private generation = ++generations;
  private latest?: CellRows;
  /** The row that comes first in the files, among the first `searched` rows. */
  private first = { row: 0, searched: 0 };

  constructor(
    readonly key: string,
    readonly levels: CellLevels,
    /** Orders the cells that one row of a wide file gives. */
    readonly lane: number,
    private readonly slotNames: readonly string[],
    private readonly hasIds: boolean,
  ) {
    this.slots = slotNames.map(() => new Float64Array(0));
  }

  /**
   * Adds the rows that `order` names between `from` and `to`. `growth` is how many times its present size the cell
   * is likely to reach.
   */
  append(arrivals: Arrivals, order: Uint32Array, from: number, to: number, growth: number): void {
    const size = this.size + to - from;
    if (size > this.lines.length) this.reallocate(Math.max(size, capacityFor(this.size, growth)));
    const { ids, files, lines, failed, slots } = this;
    const shift = this.size - from;
    const { file, lines: newLines, ids: newIds, failed: newFailed } = arrivals;
    for (let i = from; i < to; i++) {
      const row = order[i];
      const line = newLines[row];
      const id = newIds ? newIds[row] : 0;
      files[i + shift] = file;
      lines[i + shift] = line;
      ids[i + shift] = id;
    }
    for (let i = from; newFailed && i < to; i++) this.failedCount += failed[i + shift] = newFailed[order[i]];
    // Two columns at a time, since a turn of the loop costs as much as the copy does.
    for (let slot = 0; slot < slots.length; slot += 2) {
      const next = Math.min(slot + 1, slots.length - 1);
      const one = slots[slot];
      const other = slots[next];
      const newOne = arrivals.slots[slot];
      const newOther = arrivals.slots[next];
      for (let i = from; i < to; i++) {
        const a = newOne[order[i]];
        const b = newOther[order[i]];
        one[i + shift] = a;
        other[i + shift] = b;
      }
    }
    this.size = size;
  }

  hasRowsOf(file: number): boolean {
    return this.files.subarray(0, this.size).lastIndexOf(file) >= 0;
  }

  /** Takes away each file's rows from its line in `goneFrom` on. */
  removeRows(goneFrom: Float64Array): void {
    const isGone = (row: number): boolean => this.lines[row] >= goneFrom[this.files[row]];
    let kept = 0;
    while (kept < this.size && !isGone(kept)) kept++;
    if (kept === this.size) return;
    this.reallocate(this.lines.length);
    const columns: Column[] = [this.ids, this.lines, this.failed, ...this.slots, this.files];
    for (let row = kept; row < this.size; row++) {
      if (isGone(row)) {
        this.failedCount -= this.failed[row];
        continue;
      }
      for (const column of columns) column[kept] = column[row];
      kept++;
    }
    this.failed.fill(0, kept);
    this.size = kept;
    this.generation = ++generations;
    this.first = { row: 0, searched: 0 };
  }

  /** Where the cell first appears, as a number to sort by. `ranks` may change, but not the order that they give. */
  firstAppearance(ranks: Int32Array): number {
    const { files, size } = this;
    let first = this.first.row;
    for (let row = this.first.searched, rank = ranks[files[first]]; row < size && rank > 0; row++) {
      if (ranks[files[row]] < rank) rank = ranks[files[(first = row)]];
    }
    this.first = { row: first, searched: size };
    return ranks[files[first]] * 2 ** 32 + this.lines[first];
  }

  /** A snapshot without some rows, which this cell still keeps. */
  snapshotWithout(goneFrom: Float64Array): CellRows {
    const copy = Object.assign(new CellBuilder(this.key, this.levels, this.lane, this.slotNames, this.hasIds), this);
    copy.removeRows(goneFrom);
    return copy.snapshot();
  }

  snapshot(): CellRows {
    const { size, generation } = this;
    if (this.latest?.size === size && this.latest.generation === generation) return this.latest;
    return (this.latest = {
      ...this.levels,
      key: this.key,
      size,
      generation,
      ids: this.hasIds ? this.ids.subarray(0, size) : undefined,
      files: this.files.subarray(0, size),
      lines: this.lines.subarray(0, size),
      failed: this.failed.subarray(0, size),
      failedCount: this.failedCount,
      values: new Map(this.slotNames.map((name, i) => [name, this.slots[i].subarray(0, size)])),
    });
  }

  private reallocate(capacity: number): void {
    this.ids = resized(this.ids, this.size, capacity);
    this.files = resized(this.files, this.size, capacity);
    this.lines = resized(this.lines, this.size, capacity);
    this.failed = resized(this.failed, this.size, capacity);
    this.slots = this.slots.map((slot) => resized(slot, this.size, capacity));
  }
}
