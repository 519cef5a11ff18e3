import type { CellRows } from "./dataset";

/** Keeps a tally of each cell's rows up to date, and looks only at the rows that were added since it was last asked. */
export class IncrementalScan<Tally> {
  private readonly byCell = new Map<string, { generation: number; size: number; tally: Tally }>();

  constructor(
    private readonly emptyTally: () => Tally,
    private readonly addRows: (tally: Tally, cell: CellRows, from: number) => void,
  ) {}

  of(cell: CellRows): Tally {
    const earlier = this.byCell.get(cell.key);
    // A full pass may come with fewer rows than a quick pass has since seen.
    const hasOnlyGrown = earlier?.generation === cell.generation && earlier.size <= cell.size;
    if (hasOnlyGrown && earlier.size === cell.size) return earlier.tally;
    const { size, tally } = hasOnlyGrown ? earlier : { size: 0, tally: this.emptyTally() };
    this.addRows(tally, cell, size);
    this.byCell.set(cell.key, { generation: cell.generation, size: cell.size, tally });
    return tally;
  }
}
