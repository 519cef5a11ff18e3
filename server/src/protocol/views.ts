// The data that the server sends for the sidebar, the running and BGP plots, and the planner.
import type { FigureDefinition } from "./figures/definition";
import type { Problem } from "./problem";
import type { Recommendation } from "./recommendation";
import type { Cell, Counted, Factors, Result, Status, StatusCounts, Unit } from "./result";

export interface MeasureSummary {
  name: string;
  /** What the report calls the measure, such as "type I error" for a `power` whose truth is the null value. */
  label: string;
  unit: Unit;
  /** The target as the spec writes it, such as `0.5%` or `{ sd_fraction: 0.05 }`. */
  target: string | null;
  /** The line on which the spec names the measure, counting from 1. */
  line: number;
  tally: StatusCounts;
  worst: Result | null;
  /** What to run for this measure. Its driver need not be the worst result, as failures and the range count too. */
  recommendation: Recommendation | null;
}

/** What every view needs of a study. It stays small however many cells there are. */
export interface StudySummary {
  uri: string;
  title: string;
  /**
   * - `loading`: the first reading is under way.
   * - `empty`: there are no results yet.
   * - `stale`: there is an error, and the results are the last good ones.
   * - `broken`: there is an error, and there have been no good results.
   */
  state: "loading" | "empty" | "ready" | "stale" | "broken";
  /** The first error, in the `stale` and `broken` states. */
  error: Problem | null;
  /** This number rises with each change, so that a view can tell when to ask again. */
  revision: number;
  /** A scenario that has not begun makes the study `short`, whatever its results. */
  status: Status;
  /** What to run for the whole study. */
  recommendation: Recommendation | null;
  factors: Factors;
  measures: MeasureSummary[];
  /** The entries of the spec's `figures`. */
  figures: { name: string; figure: FigureDefinition }[];
  cells: number;
  /** How many scenarios the spec's `design` asks for, and how many of those have no rows. Both are 0 without one. */
  declared: number;
  notBegun: number;
  /** What every number of replicates counts. */
  counted: Counted;
  /** The fewest and the most replicates present in a cell. */
  replicates: [number, number];
  planned: number | null;
  /** How fast rows are arriving, or null unless the files have been growing lately. */
  growth: Growth | null;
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
  /** The method's index among all the study's methods, so that its colour is the same in every plot. */
  colour: number;
  result: Result;
  /** The value and MCE at increasing R. There are a few hundred points at most. */
  points: RunningPoint[];
  /** With `byFile`, a separate running estimate for each of the first few result files that have enough rows. */
  runs?: { file: string; points: Omit<RunningPoint, "mce">[] }[];
}

/** One measure in one scenario, as the replicates came in. */
export interface RunningPlot {
  measure: string;
  unit: Unit;
  scenario: Cell;
  /** Every scenario of the study, to choose from. */
  scenarios: Cell[];
  /** The first of the design's scenarios that have no rows, and so no plot. */
  notBegun: Cell[];
  /** The value that a sound method would give, such as the level for coverage or 0 for bias. */
  nominal: number | null;
  /** The lowest and highest values that the measure can take, such as 0 and 1 for a proportion. */
  bounds: [number, number] | null;
  /** A Monte Carlo band is value ± `bandMultiplier` × MCE. */
  bandMultiplier: number;
  lines: RunningLine[];
  /** How many methods or pairs have no line, where there are too many for one plot. None is worse than those shown. */
  omitted?: number;
}

/** How many replicates one measure needs, for the spec's target or for another. */
export interface MeasurePlan {
  measure: string;
  unit: Unit;
  /** The results are ordered worst first, so the first one decides the plan. */
  results: Result[];
  /** The R to write to `replicates:`, which is the highest `recommended` of the open results, or else of all. */
  launch: number | null;
}

/**
 * Bootstrap grouping prediction (BGP): the MCE on random subsets of the replicates, and the line through the origin
 * that fits it against 1/√R.
 */
export interface Bgp {
  points: { replicates: number; mce: number }[];
  /** The MCE at any R is projected to be slope / √R. */
  slope: number | null;
  /** The R at which the line reaches the target: (slope / target)². */
  required: number | null;
}

/** One measure in one scenario, as Koehler, Brown and Haneuse (2009) plot it. */
export interface BgpPlot {
  measure: string;
  unit: Unit;
  scenario: Cell;
  lines: { label: string; colour: number; result: Result; bgp: Bgp }[];
}

/** How far one scenario is to be run. One run gives all of its estimands, so `scenario` names none. */
export interface ScenarioPlan {
  scenario: Cell;
  present: number;
  runs: number;
  /** The scenario's own recommended R, which is its `runs` where every target is met. */
  launch: number;
  /** Present for a scenario of the design that has no rows. Its `launch` is the plan's `assumed`. */
  notBegun?: true;
}

/** How many replicates the whole study needs. */
export interface StudyPlan {
  /** The recommended R if every scenario is run to the same R. It is null when nothing is left to run. */
  launch: number | null;
  /** The result with the highest recommended R. */
  driver: Result | null;
  /** The R that a scenario which has not begun is taken to need. It is null when there is none. */
  assumed: number | null;
  /** The scenarios that have not begun come last. */
  scenarios: ScenarioPlan[];
  /**
   * The remaining replicates in all: `uniform` with one R for every scenario, and `tailored` with a separate R for
   * each.
   */
  more: { uniform: number; tailored: number };
}

/** How fast a study is growing. */
export interface Growth {
  /** Replicates a second, over all scenarios. */
  perSecond: number;
  /** The time until every target is met at this rate, or null when it cannot be estimated. */
  secondsLeft: number | null;
}
