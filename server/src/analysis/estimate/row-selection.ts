import type { CellRows, ResultFile } from "../../dataset/dataset";
import { MAX_PAIRINGS } from "../../dataset/lacking-rows";
import { orderCell, type OrderedCell } from "../../dataset/order";
import { pairCells } from "../../dataset/pairing";
import { pickRows, positionsWhere, rowAt, type RowList } from "../../dataset/row-list";
import { replicateUnits } from "../../dataset/units";
import type { Study } from "../../spec/study";
import type { CellOrPair, Scenario } from "../design";
import type { SelectedRows } from "./sample";

/** Statuses are ordered. A measure uses the rows whose status is at most its threshold. */
export enum RowStatus {
  Usable,
  Failed,
  /** The row is an outlier, or another method failed on its data set, and the spec says to drop such rows. */
  Dropped,
  /** The row copies another, and so is no replicate at all. */
  Copy,
}

/** Knows which rows of one scenario count, in which order, and which come from the same simulated data set. */
export class RowSelection {
  private readonly ordered = new Map<CellRows, OrderedCell>();
  /** Each row's `RowStatus`. A cell whose rows are all usable has no entry. */
  private readonly statuses = new Map<CellRows, Uint8Array>();

  constructor(
    study: Study,
    readonly scenario: Scenario,
    private readonly files: readonly ResultFile[],
  ) {
    for (const cell of scenario.cells) if (cell.failedCount > 0) this.statuses.set(cell, cell.failed.slice());
    if (study.failures === "drop_for_all_methods") this.dropFailuresForAllMethods();
  }

  orderOf(cell: CellRows): OrderedCell {
    let ordered = this.ordered.get(cell);
    if (!ordered) this.ordered.set(cell, (ordered = orderCell(cell, this.files)));
    return ordered;
  }

  /** Each row's `RowStatus`, or undefined if all are usable. */
  statusesOf(cell: CellRows): Uint8Array | undefined {
    return this.statuses.get(cell);
  }

  /** Raises a row's status, and never lowers it. */
  exclude(cell: CellRows, row: number, status: RowStatus): void {
    const statuses = this.statuses.get(cell) ?? new Uint8Array(cell.size);
    this.statuses.set(cell, statuses);
    statuses[row] = Math.max(statuses[row], status);
  }

  /** A cell's rows whose status is at most `maxStatus`. For a pair, the rows of the data sets that both cells keep. */
  selectRows({ cell, versus }: CellOrPair, maxStatus: RowStatus): SelectedRows[] {
    if (!versus && !this.statuses.has(cell)) return [{ cell, rows: this.orderOf(cell).rows }];
    const cells = versus ? [cell, versus] : [cell];
    let lists: RowList[] = versus ? pairCells(this.orderOf(cell), this.orderOf(versus)) : [this.orderOf(cell).rows];
    for (const [side, sideCell] of cells.entries()) {
      const statuses = this.statuses.get(sideCell);
      if (!statuses) continue;
      const [candidates, threshold] = [lists[side], maxStatus.valueOf()];
      const kept = positionsWhere(candidates.size, (position) => statuses[rowAt(candidates, position)] <= threshold);
      lists = lists.map((rows) => pickRows(rows, kept));
    }
    return cells.map((sideCell, side) => ({ cell: sideCell, rows: lists[side] }));
  }

  private dropFailuresAtOnce(): void {
    const { cells } = this.scenario;
    const { count, ofRows } = replicateUnits(cells.map((cell) => this.orderOf(cell)));
    const failures = new Uint32Array(count);
    cells.forEach(({ size, failed }, i) => {
      for (let row = 0; row < size; row++) failures[ofRows[i]?.[row] ?? row] += failed[row];
    });
    cells.forEach((cell, i) => {
      for (let row = 0; row < cell.size; row++)
        if (failures[ofRows[i]?.[row] ?? row] > cell.failed[row]) this.exclude(cell, row, RowStatus.Dropped);
    });
  }

  private dropFailuresForAllMethods(): void {
    const { cells } = this.scenario;
    const failingCells = cells.filter((cell) => cell.failedCount > 0);
    if (failingCells.length * cells.length > MAX_PAIRINGS) {
      this.dropFailuresAtOnce();
      return;
    }
    for (const failing of failingCells) {
      for (const other of cells.filter((cell) => cell !== failing)) {
        const [failingRows, otherRows] = pairCells(this.orderOf(failing), this.orderOf(other));
        for (let position = 0; position < failingRows.size; position++) {
          if (failing.failed[rowAt(failingRows, position)])
            this.exclude(other, rowAt(otherRows, position), RowStatus.Dropped);
        }
      }
    }
  }
}
