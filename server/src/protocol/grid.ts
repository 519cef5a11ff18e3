import type { Cell, Factors, Result, Unit } from "./result";

/** One measure of one method, or of one pair of methods. */
export interface GridColumn {
  measure: string;
  unit: Unit;
  /** What the measure cannot go beyond: 0 and 1 for a proportion. */
  bounds: [number, number] | null;
  label: string;
  /** As in a `RunningLine`. */
  colour: number;
}

export interface GridCell extends Result {
  /** What a sound method would give here. */
  nominal: number | null;
}

export interface GridRow {
  scenario: Cell;
  /** One for each column, and null where the method was not run. */
  cells: (GridCell | null)[];
}

/** Results with the scenarios down, in the order in which the files have them, and measures and methods across. */
export interface ResultGrid {
  factors: Factors;
  /** A Monte Carlo interval is value ± `bandMultiplier` × MCE. */
  bandMultiplier: number;
  columns: GridColumn[];
  rows: GridRow[];
}
