// Finds the rows whose data set another method lacks, for any number of methods at once.
import type { OrderedCell } from "./order";
import { rowAt } from "./row-list";
import { replicateUnits, type Units } from "./units";

/**
 * Up to this many pairings, a scenario's methods are paired each with each, which is the quicker way for a few methods
 * with many rows. Beyond it, all their rows are matched at once.
 */
export const MAX_PAIRINGS = 4096;
/** The answer of a comparison that took more steps than this is kept. */
const LONG_COMPARISON = 32;

/** Which cells have a row of each unit. */
class Holders {
  /** The cells of a unit stand in ascending order from its start, up to that of the next. */
  private readonly starts: Uint32Array;
  private readonly cells: Uint32Array;
  private readonly known = new Map<number, boolean>();

  constructor(cells: readonly OrderedCell[], { count, ofRows }: Units) {
    const forEachRow = (visit: (unit: number, cell: number) => void): void =>
      cells.forEach(({ cell }, i) => {
        for (let row = 0; row < cell.size; row++) visit(ofRows[i]?.[row] ?? row, i);
      });
    const starts = (this.starts = new Uint32Array(count + 1));
    forEachRow((unit) => starts[unit + 1]++);
    for (let unit = 0; unit < count; unit++) starts[unit + 1] += starts[unit];
    const next = starts.slice();
    this.cells = new Uint32Array(starts[count]);
    forEachRow((unit, cell) => (this.cells[next[unit]++] = cell));
  }

  /** Whether some cell has a row of the unit `held`, and none of `lacked`. */
  someHasOnly(held: number, lacked: number): boolean {
    const { starts, cells } = this;
    const [from, to, end] = [starts[held], starts[held + 1], starts[lacked + 1]];
    if (to - from > end - starts[lacked]) return true;
    const key = held * starts.length + lacked;
    const known = this.known.get(key);
    if (known !== undefined) return known;
    let [i, j] = [from, starts[lacked]];
    for (; i < to && j < end && cells[j] <= cells[i]; j++) if (cells[j] === cells[i]) i++;
    if (j - starts[lacked] > LONG_COMPARISON) this.known.set(key, i < to);
    return i < to;
  }
}

/** A row at the end of a file is never taken to be lacking, since another method's may be the next to be written. */
export function isLastInFile({ cell, rows }: OrderedCell, position: number): boolean {
  return cell.files.at(rowAt(rows, position)) !== cell.files.at(rowAt(rows, position + 1));
}

/** For each cell, the rows whose data set some other cell lacks, although it has one of this cell's later ones. */
export function rowsLackingInAny(cells: readonly OrderedCell[]): number[][] {
  const units = replicateUnits(cells);
  const holders = new Holders(cells, units);
  return cells.map((ordered, i) => {
    const lacking: number[] = [];
    if (ordered.ids === "none") return lacking;
    // Every cell that has one of the units passed so far has one of these.
    let later: number[] = [];
    for (let position = ordered.rows.size - 1; position >= 0; position--) {
      const row = rowAt(ordered.rows, position);
      const unit = units.ofRows[i]?.[row] ?? row;
      if (later.findLastIndex((other) => holders.someHasOnly(other, unit)) < 0) later = [];
      else if (!isLastInFile(ordered, position)) lacking.push(row);
      later.push(unit);
    }
    return lacking.reverse();
  });
}
