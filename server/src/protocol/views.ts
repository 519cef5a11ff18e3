import type { Problem } from "./problem";
import type { Cell, Factors, Result, Status, Tally, Unit } from "./result";

export interface MeasureSummary {
  name: string;
  unit: Unit;
  /** As the spec writes it, such as `0.5%` or `{ sd_fraction: 0.05 }`. */
  target: string | null;
  /** Where the spec names the measure, counting from 1. */
  line: number;
  tally: Tally;
  worst: Result | null;
}

/** What every view needs of a study. It stays small however many cells there are. */
export interface StudySummary {
  uri: string;
  title: string;
  /**
   * - `loading`: the first reading is under way.
   * - `empty`: there are no results yet.
   * - `stale`: there is an error, and the figures are the last good ones.
   * - `broken`: there is an error, and never were figures.
   */
  state: "loading" | "empty" | "ready" | "stale" | "broken";
  /** The first error, in the `stale` and `broken` states. */
  error: Problem | null;
  /** Rises with each change, so that a view can tell when to ask again. */
  revision: number;
  status: Status;
  factors: Factors;
  measures: MeasureSummary[];
  cells: number;
  /** The fewest and the most replicates present in a cell. */
  replicates: [number, number];
  planned: number | null;
  /** When the files were last read, in milliseconds since 1970. */
  readAt: number | null;
}

export interface RunningPoint {
  replicates: number;
  value: number | null;
  mce: number | null;
}

export interface RunningLine {
  label: string;
  /** The method's place among all the study's methods, so that its colour is the same in every plot. */
  colour: number;
  result: Result;
  /** A few hundred at most. */
  points: RunningPoint[];
}

/** One measure in one scenario, as the replicates came in. */
export interface RunningPlot {
  measure: string;
  unit: Unit;
  scenario: Cell;
  /** Every scenario of the study, to choose from. */
  scenarios: Cell[];
  /** What a sound method would give: the level for coverage, 0 for bias. */
  nominal: number | null;
  /** A Monte Carlo band is value ± `bandMultiplier` × MCE. */
  bandMultiplier: number;
  lines: RunningLine[];
}

/** How many replicates one measure needs, for the spec's target or for another. */
export interface MeasurePlan {
  measure: string;
  unit: Unit;
  /** Worst first, so the first one drives the plan. */
  results: Result[];
  /** What to write to `replicates:`. It allows for failures. */
  launch: number | null;
}
