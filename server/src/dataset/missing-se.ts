// A missing se is a failed fit, unless the method never gives one. Only all of the method's rows can tell which.
import { group } from "d3-array";
import { memoized } from "../task/memoized";
import type { CellRows } from "./dataset";
import { IncrementalScan } from "./incremental-scan";
import type { StoragePlan } from "./storage-plan";

const sesOf = ({ values }: CellRows): Float64Array => values.get("se") ?? new Float64Array(0);

/** A cell that has gained no row gives the same object again, here and below, so its results are kept. */
const withMissingSesFailed = memoized((cell: CellRows): CellRows => {
  const [ses, failed] = [sesOf(cell), cell.failed.slice()];
  let { failedCount } = cell;
  for (let row = 0; row < ses.length; row++) {
    if (failed[row] || !Number.isNaN(ses[row])) continue;
    failed[row] = 1;
    failedCount++;
  }
  return { ...cell, failed, failedCount };
});

/** The generation differs from the stored one, since the first se that the method gives fails all the earlier rows. */
const withoutSe = memoized((cell: CellRows): CellRows => ({ ...cell, lacksSe: true, generation: -cell.generation }));

export class MissingSes {
  private readonly missing = new IncrementalScan(
    () => ({ count: 0 }),
    (tally, cell, from) => {
      const ses = sesOf(cell);
      for (let row = from; row < ses.length; row++) if (Number.isNaN(ses[row])) tally.count++;
    },
  );

  constructor(private readonly plan: StoragePlan) {}

  /** Fails the rows that lack an se, except where a method gives results but no se for an estimand in any scenario. */
  settle(cells: readonly CellRows[]): readonly CellRows[] {
    const missingIn = (cell: CellRows): number => this.missing.of(cell).count;
    if (cells.every((cell) => missingIn(cell) === 0)) return cells;
    const scenarioColumns = this.plan.study.scenario.length;
    const estimators = group(cells, (cell) => cell.methodKey + (cell.scenario.at(scenarioColumns)?.label ?? ""));
    const lackingSe = new Set(
      [...estimators.values()]
        .filter((own) => own.every((cell) => missingIn(cell) === cell.size))
        .filter((own) => own.some(({ failedCount, size }) => failedCount < size))
        .flat(),
    );
    return cells.map((cell) => {
      if (lackingSe.has(cell)) return withoutSe(cell);
      return missingIn(cell) === 0 ? cell : withMissingSesFailed(cell);
    });
  }
}
