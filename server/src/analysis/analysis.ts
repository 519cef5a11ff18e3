import type { Problem } from "../protocol/problem";
import type { Factors, Result } from "../protocol/result";
import type { Measure, Study } from "../spec/study";
import type { Census } from "./census";
import type { Dataset } from "./dataset";
import type { Design, Scenario, Subject } from "./design";
import type { Circumstances, Doubt } from "./doubt";
import type { Estimate } from "./estimate";
import type { Memory } from "./memory";

/** A result, with what it was made from. */
export interface Entry {
  measure: Measure;
  scenario: Scenario;
  subject: Subject;
  estimate: Estimate;
  circumstances: Circumstances;
  /** Why the result is `unsure`. */
  doubt?: Doubt;
  result: Result;
}

/** Everything that is known of one study at one moment. The editor and the command line only present it. */
export interface Analysis {
  study: Study;
  dataset: Dataset;
  memory: Memory;
  design: Design;
  census: Census;
  factors: Factors;
  cells: number;
  /** The fewest and the most replicates present in a cell. */
  replicates: [number, number];
  /** By measure, in the spec's order. */
  entries: ReadonlyMap<string, Entry[]>;
  results: Result[];
  problems: Problem[];
  /** The file that a `duplicate-replicate` problem is about. */
  clashingFile?: string;
  /** Whether slow work was left out, which a `full` pass will do. */
  provisional: boolean;
}
