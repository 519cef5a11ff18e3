import { extent, group } from "d3-array";
import type { OrderedCell } from "../../dataset/order";

/** Why nothing tells which rows of the levels of `across` are of the same replicate. */
export type Mismatch = "uneven" | "no id in common";

/**
 * Where ids are absent or repeat, the rows of a scenario's estimands are matched in their order, which cannot be right
 * if some have more rows than others. One row more is allowed, since the last replicate may be half written.
 */
export function mismatchByOrder(cells: readonly OrderedCell[]): Mismatch | undefined {
  if (cells.every(({ ids }) => ids === "unique" || ids === "unique in each file")) return undefined;
  const byRun = group(cells, ({ cell }) => cell.settingKey + cell.methodKey);
  const isUneven = [...byRun.values()].some((estimands) => {
    const [fewest = 0, most = 0] = extent(estimands, ({ cell }) => cell.size);
    return most - fewest > 1;
  });
  return isUneven ? "uneven" : undefined;
}
