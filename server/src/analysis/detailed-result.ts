import type { Result } from "../protocol/result";
import type { Estimate } from "./estimate/estimate";
import type { ResultCells, ResultGroup } from "./result-groups";
import type { UnsureReason, VerdictInputs } from "./verdict/unsure";

/** The public `Result` of one measure in one cell, with what it was made from. */
export interface DetailedResult extends ResultGroup, ResultCells {
  estimate: Estimate;
  verdictInputs: VerdictInputs;
  /** What is wrong with the MCE itself, whatever the target. */
  fault?: UnsureReason;
  /** Present when the result is `unsure`. */
  unsureReason?: UnsureReason;
  result: Result;
}
