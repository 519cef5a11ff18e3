import type { CapacityHint, CellBuilder, RowColumns } from "./cell-builder";

/** A row's route is the index of its cell. This value is the route of a row that is left out. */
export const NO_CELL = -1;

/** One column group of a batch. Each array has at least as many rows as the routes that come with it. */
export interface BatchColumns extends Omit<RowColumns, "files" | "lines"> {
  file: number;
  lines: Uint32Array;
}

/** Rows wait until there are this many for each cell. The limits are judgements, and affect only speed and memory. */
const ROWS_PER_CELL = 24;
const MIN_ROWS = 8192;
const MAX_VALUES = 1 << 21;

function withRoom<T extends Int32Array | Uint8Array | Float64Array>(column: T, capacity: number): T {
  const copy = new (column.constructor as new (length: number) => T)(capacity);
  copy.set(column);
  return copy;
}

/** Counts each cell's rows, and lists the cells that have any. */
function countRows(routes: Int32Array, size: number, counts: Int32Array): number[] {
  const cells: number[] = [];
  for (let row = 0; row < size; row++) {
    const route = routes[row];
    if (route !== NO_CELL && counts[route]++ === 0) cells.push(route);
  }
  return cells;
}

/** Lists the rows cell by cell. `places` holds where each cell's rows start, and is left with where they end. */
function placeRows(routes: Int32Array, size: number, places: Int32Array, order: Int32Array): void {
  for (let row = 0; row < size; row++) {
    const route = routes[row];
    if (route !== NO_CELL) order[places[route]++] = row;
  }
}

/**
 * Holds rows until there are enough to sort by cell. Each cell's columns are then written in one go, and not a row here
 * and there, however many cells and small files there are.
 */
export class PendingRows {
  private size = 0;
  private routes = new Int32Array(0);
  private order = new Int32Array(0);
  private files = new Int32Array(0);
  private lines = new Int32Array(0);
  private ids?: Int32Array;
  private clusters?: Int32Array;
  private failed?: Uint8Array;
  private slots: Float64Array[] = [];
  /** The counting sort's counter for each cell. All are 0 between sorts. */
  private counts = new Int32Array(0);

  hasEnoughFor(cellCount: number): boolean {
    const wanted = Math.min(ROWS_PER_CELL * cellCount, MAX_VALUES / (this.slots.length + 2));
    return this.size >= Math.max(MIN_ROWS, wanted);
  }

  add({ file, lines, ids, clusters, failed, slots }: BatchColumns, routes: Int32Array): void {
    const { size } = this;
    const count = routes.length;
    if (size + count > this.routes.length) this.reserve(Math.ceil(1.5 * (size + count)));
    const capacity = this.routes.length;
    this.routes.set(routes, size);
    this.files.fill(file, size, size + count);
    this.lines.set(lines.subarray(0, count), size);
    if (ids) (this.ids ??= new Int32Array(capacity)).set(ids.subarray(0, count), size);
    if (clusters) (this.clusters ??= new Int32Array(capacity)).set(clusters.subarray(0, count), size);
    if (failed) (this.failed ??= new Uint8Array(capacity)).set(failed, size);
    slots.forEach((values, slot) => (this.slots[slot] ??= new Float64Array(capacity)).set(values, size));
    this.size += count;
  }

  /** Appends every row to its cell, in the order in which they came. */
  moveInto(cells: readonly CellBuilder[], hint?: CapacityHint): void {
    if (this.size === 0) return;
    if (cells.length > this.counts.length) this.counts = new Int32Array(2 * cells.length);
    const { routes, size, counts, order, files, lines, ids, clusters, failed, slots } = this;
    const present = countRows(routes, size, counts);
    let start = 0;
    for (const cell of present) {
      const count = counts[cell];
      counts[cell] = start;
      start += count;
    }
    placeRows(routes, size, counts, order);
    // Where the rows come cell after cell, the files' size says nothing of how far each will grow.
    const growsWithFiles = present.length > cells.length / 2;
    const columns = { files, lines, ids, clusters, failed, slots };
    let from = 0;
    for (const cell of present) {
      cells[cell].append(columns, order, from, counts[cell], growsWithFiles ? hint : undefined);
      from = counts[cell];
      counts[cell] = 0;
    }
    this.size = 0;
    this.failed = undefined;
  }

  private reserve(capacity: number): void {
    this.order = new Int32Array(capacity);
    this.routes = withRoom(this.routes, capacity);
    this.files = withRoom(this.files, capacity);
    this.lines = withRoom(this.lines, capacity);
    this.ids &&= withRoom(this.ids, capacity);
    this.clusters &&= withRoom(this.clusters, capacity);
    this.failed &&= withRoom(this.failed, capacity);
    this.slots = this.slots.map((values) => withRoom(values, capacity));
  }
}
