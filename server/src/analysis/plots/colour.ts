import type { CellRows } from "../../dataset/dataset";
import type { Analysis } from "../analysis";
import type { DetailedResult } from "../detailed-result";

/** A method's colour is its index among the study's methods, so it is the same in every plot. */
export function methodColour({ design }: Analysis, cell: CellRows): number {
  return design.methods.get(cell.methodKey) ?? 0;
}

/**
 * A result has its method's colour, except that with `pairs: all` each pair has a colour after those of the methods.
 */
export function colourOf(analysis: Analysis, { measure, cells }: DetailedResult): number {
  const colour = methodColour(analysis, cells.cell);
  if (measure.compare?.pairs !== "all" || !cells.versus) return colour;
  const versusColour = methodColour(analysis, cells.versus);
  // The pairs are numbered along the rows of a triangle: (0, 1), (0, 2), (1, 2) and so on.
  return analysis.design.methods.size + (versusColour * (versusColour - 1)) / 2 + colour;
}
