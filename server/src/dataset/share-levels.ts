// The levels that `share(column)` gives a proportion for.
import { sort } from "d3-array";
import { compareTexts } from "../format/level-order";
import type { Dictionary } from "../readers/dictionary";
import type { Level } from "../readers/values";
import type { CellRows, ShareLevel } from "./dataset";
import { IncrementalScan } from "./incremental-scan";

/** Numbers come first, then words with `d2` before `d10`, and last `NA`. */
function compareLevels(a: Level, b: Level): number {
  const rank = ({ label, number }: Level): number =>
    label === "NA" ? 2 : Number(!/^-?(\d|Inf$)/.test(label) || Number.isNaN(number));
  const byNumber = rank(a) === 0 ? a.number - b.number : 0;
  return rank(a) - rank(b) || byNumber || compareTexts(a.label, b.label) || (a.label < b.label ? -1 : 1);
}

/** Finds the levels of one share that its rows have. A dictionary also keeps those of rows that are gone or left out. */
export class LevelsInUse {
  private readonly codes: IncrementalScan<Set<number>>;

  constructor(
    readonly slot: string,
    private readonly dictionary: Dictionary,
  ) {
    this.codes = new IncrementalScan(
      () => new Set(),
      (codes, { values, failed, size }, from) => {
        const column = values.get(slot) ?? [];
        for (let row = from; row < size; row++) if (!failed[row]) codes.add(column[row]);
      },
    );
  }

  in(cells: readonly CellRows[]): ShareLevel[] {
    const codes = new Set(cells.flatMap((cell) => [...this.codes.of(cell)]));
    const levels = [...codes].map((code) => ({ code, level: this.dictionary.levelOf(code) }));
    return sort(levels, (a, b) => compareLevels(a.level, b.level));
  }
}
