import { isOpen, type Result } from "./result";

/** The one number that the user is asked to act on. R⁺, its range and the failures only explain it. */
export interface Recommendation {
  runTo: number;
  /** True when `runTo` is not expected to settle every target, so that the user should look again there. */
  isStage: boolean;
  /** The result that calls for the most replicates. */
  driver: Result;
}

/**
 * What to run for one cell, one measure or a whole study. It is null when no target is open, or when more replicates
 * will not help those that are.
 */
export function recommendationFor(results: readonly Result[]): Recommendation | null {
  let driver: Result | undefined;
  let runTo = 0;
  let isStage = false;
  for (const result of results) {
    if (result.recommended === null || !isOpen(result)) continue;
    isStage ||= result.isStage;
    if (result.recommended <= runTo) continue;
    driver = result;
    runTo = result.recommended;
  }
  return driver ? { runTo, isStage, driver } : null;
}
