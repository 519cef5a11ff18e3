import type { Cell, Factors, Result, Unit } from "./result";

/** One measure of one method, or of one pair of methods. */
export interface GridColumn {
  measure: string;
  unit: Unit;
  /** The measure's scenario factors. It has no result in a row whose factors are others. */
  factors: string[];
  /** The lowest and highest values that the measure can take, such as 0 and 1 for a proportion. */
  bounds: [number, number] | null;
  label: string;
  /** The method's index among all the study's methods, so that its colour is the same in every plot. */
  colour: number;
}

export interface GridCell extends Result {
  /** The value that a sound method would give in this cell, such as the level for coverage or 0 for bias. */
  nominal: number | null;
  /** Present when the `off-nominal` check finds that the value differs from it by more than Monte Carlo error. */
  isOffNominal?: true;
}

export interface GridRow {
  /** Where the grid's measures differ in their factors, a row has the levels of only some. */
  scenario: Cell;
  /** The row has a cell for each column, which is null where the method was not run. */
  cells: (GridCell | null)[];
  /** Present for a scenario of the design that has no rows. It has one row for all its estimands, and only null cells. */
  notBegun?: true;
}

/** Results with the scenarios down, in the order in which the files have them, and measures and methods across. */
export interface ResultGrid {
  /** The factors that any of the measures has. */
  factors: Factors;
  /** The factor that names the estimand, which is among `factors.scenario`, or null if there is none. */
  estimand: string | null;
  /** The columns of the measures' `share`s, which are the last of `factors.scenario`. */
  shares: string[];
  /** A Monte Carlo interval is value ± `bandMultiplier` × MCE. */
  bandMultiplier: number;
  columns: GridColumn[];
  rows: GridRow[];
  /** How many results are left out, where there are too many for one grid. It has the rows and columns of the worst. */
  omitted?: number;
}
