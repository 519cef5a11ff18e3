import type { CellRows } from "../../dataset/dataset";
import type { Cell } from "../../protocol/result";
import type { Measure, Study } from "../../spec/study";
import type { CellOrPair } from "../design";
import type { CheckObjection } from "../verdict/unsure";
import type { CheckedCell, FindingLookup, ObjectingCheck } from "./check";
import { ROW_CHECKS } from "./registry";
import { repeatedResults } from "./repeated-results";

const OBJECTING_CHECKS = ROW_CHECKS.filter((check): check is ObjectingCheck<unknown> => "object" in check);

export function checkedCellOf(cell: CellRows, levels: Cell, findingOf: FindingLookup): CheckedCell {
  const { copies } = findingOf(repeatedResults);
  const failed = copies.reduce((count, { row }) => count - cell.failed[row], cell.failedCount);
  const isDoubted = OBJECTING_CHECKS.some((check) => findingOf(check).length > 0);
  return { cell, levels, present: cell.size - copies.length, failed, isDoubted, findingOf };
}

/** What the checks found in every cell of a study. */
export class StudyCheckResults {
  private readonly byCell = new Map<CellRows, CheckedCell>();

  constructor(
    private readonly study: Study,
    private readonly cellCount: number,
  ) {}

  get cells(): CheckedCell[] {
    return [...this.byCell.values()];
  }

  add(cells: readonly CheckedCell[]): void {
    for (const checked of cells) this.byCell.set(checked.cell, checked);
  }

  of(cell: CellRows): CheckedCell {
    const checked = this.byCell.get(cell);
    if (!checked) throw new Error("A cell was judged before it was checked.");
    return checked;
  }

  /** The first objection that any check has to calling a result of these cells `met`. */
  objectionTo(measure: Measure, members: readonly CellOrPair[]): CheckObjection | undefined {
    const doubted: CheckedCell[] = [];
    for (const { cell, versus } of members) {
      if (this.of(cell).isDoubted) doubted.push(this.of(cell));
      if (versus && this.of(versus).isDoubted) doubted.push(this.of(versus));
    }
    if (doubted.length === 0) return undefined;
    for (const check of OBJECTING_CHECKS) {
      const doubts = doubted.flatMap(({ findingOf }) => findingOf(check));
      const objection = doubts.length > 0 ? check.object(doubts, measure, this.study, this.cellCount) : undefined;
      if (objection) return objection;
    }
    return undefined;
  }
}
