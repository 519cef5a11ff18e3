import type { Study } from "../spec/study";
import type { Findings } from "./checks/screening";
import type { CellRows, SourceFile } from "./dataset";
import type { Scenario, Subject } from "./design";
import { orderCell, type OrderedCell } from "./order";
import { pairCells } from "./pairing";
import { pickRows, positionsWhere, rowAt, type Rows } from "./rows";
import type { Side } from "./sample";

/** What a row counts as. A measure takes the rows up to some standing and leaves the rest. */
export enum Standing {
  Usable,
  Failed,
  /** An outlier, or a data set that another method failed on, where the spec says to drop those. */
  Dropped,
  /** Not a replicate at all. */
  Repeated,
}

/** Which rows of one scenario count, in which order, and which belong together. */
export class Roster {
  private readonly ordered = new Map<CellRows, OrderedCell>();
  /** Absent for a cell whose rows are all usable. */
  private readonly standings = new Map<CellRows, Uint8Array>();

  constructor(
    private readonly study: Study,
    readonly scenario: Scenario,
    private readonly files: readonly SourceFile[],
  ) {
    for (const cell of scenario.cells) if (cell.failedCount > 0) this.standings.set(cell, cell.failed.slice());
    if (study.failures === "drop_for_all_methods") this.shareFailures();
  }

  orderOf(cell: CellRows): OrderedCell {
    const ordered = this.ordered.get(cell) ?? orderCell(cell, this.files);
    this.ordered.set(cell, ordered);
    return ordered;
  }

  /** Leaves out what the checks found, as far as the spec says to. */
  strike(cell: CellRows, { repeated = [], outliers = [], unpartnered = [] }: Partial<Findings>): void {
    for (const { row } of repeated) this.mark(cell, row, Standing.Repeated);
    if (this.study.outliers.action === "drop") for (const { row } of outliers) this.mark(cell, row, Standing.Dropped);
    if (this.study.failures === "drop_for_all_methods")
      for (const row of unpartnered) this.mark(cell, row, Standing.Dropped);
  }

  /** The subject's rows whose standing is at most `worst`; of a pair, those that both cells have. */
  sidesOf({ cell, partner }: Subject, worst: Standing): Side[] {
    const cells = partner ? [cell, partner] : [cell];
    let rows: Rows[] = partner ? pairCells(this.orderOf(cell), this.orderOf(partner)) : [this.orderOf(cell).rows];
    for (const [side, own] of cells.entries()) {
      const standings = this.standings.get(own);
      if (!standings) continue;
      const [candidates, most] = [rows[side], worst.valueOf()];
      const kept = positionsWhere(candidates.size, (position) => standings[rowAt(candidates, position)] <= most);
      rows = rows.map((each) => pickRows(each, kept));
    }
    return cells.map((own, side) => ({ cell: own, rows: rows[side] }));
  }

  private mark(cell: CellRows, row: number, standing: Standing): void {
    const standings = this.standings.get(cell) ?? new Uint8Array(cell.size);
    this.standings.set(cell, standings);
    standings[row] = Math.max(standings[row], standing);
  }

  private shareFailures(): void {
    const { cells } = this.scenario;
    for (const failing of cells.filter((cell) => cell.failedCount > 0)) {
      for (const other of cells.filter((cell) => cell !== failing)) {
        const [own, others] = pairCells(this.orderOf(failing), this.orderOf(other));
        for (let position = 0; position < own.size; position++) {
          if (failing.failed[rowAt(own, position)]) this.mark(other, rowAt(others, position), Standing.Dropped);
        }
      }
    }
  }
}
