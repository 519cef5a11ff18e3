import type { Dataset } from "../dataset/dataset";
import type { Problem } from "../protocol/problem";
import type { Recommendation } from "../protocol/recommendation";
import type { Factors, Result } from "../protocol/result";
import type { Study } from "../spec/study";
import type { StudyCheckResults } from "./checks/study-check-results";
import type { DesignMatch } from "./declared-design";
import type { ObservedDesign } from "./design";
import type { DetailedResult } from "./detailed-result";
import type { AnalysisCache } from "./estimate/cache";

/** Everything that is known of one study at one moment. The editor and the command line only present it. */
export interface Analysis {
  study: Study;
  dataset: Dataset;
  cache: AnalysisCache;
  design: ObservedDesign;
  /** How the scenarios with rows stand to those of the spec's `design`. */
  declared: DesignMatch;
  checks: StudyCheckResults;
  factors: Factors;
  cellCount: number;
  /** The fewest and the most replicates present in a cell, or with the `cluster` role the clusters. */
  replicates: [number, number];
  /** Each measure's results, by its name and in the spec's order. */
  byMeasure: ReadonlyMap<string, DetailedResult[]>;
  results: Result[];
  /** What to run, so that every target is met. */
  recommendation: Recommendation | null;
  problems: Problem[];
  /** The file that a `duplicate-replicate` problem is about. */
  duplicateIdFile?: string;
  /** True when a quick pass left out slow work, which a full pass will do. */
  provisional: boolean;
}
