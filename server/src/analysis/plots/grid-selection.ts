// Chooses the rows and columns of a grid that has no room for all of them.
import { sum } from "d3-array";
import { VIEW_LIMITS } from "../../protocol/limits";
import { mapInSteps, type Task } from "../../task/task";
import type { Analysis } from "../analysis";
import type { DetailedResult } from "../detailed-result";
import { WorstResults } from "../worst-results";
import { colourOf } from "./colour";

/** The results whose key is among the `count` keys that have the worst results. Each measure's stay in order. */
function* withWorstKeys(
  byMeasure: DetailedResult[][],
  keyOf: (detailed: DetailedResult) => unknown,
  count: number,
): Task<DetailedResult[][]> {
  const worst = new WorstResults(count, ({ result }: DetailedResult) => result, keyOf);
  yield* mapInSteps(byMeasure, (results) => worst.addAll(results));
  const kept = new Set(worst.sorted().map(keyOf));
  if (kept.size < count) return byMeasure;
  return yield* mapInSteps(byMeasure, (results) => results.filter((detailed) => kept.has(keyOf(detailed))));
}

/** Each measure's results in the methods, and then in the scenarios, that have the worst. Most grids keep all. */
export function* resultsThatFit(analysis: Analysis, byMeasure: DetailedResult[][]): Task<DetailedResult[][]> {
  const columnOf = (detailed: DetailedResult): number => colourOf(analysis, detailed);
  const maxMethods = Math.min(VIEW_LIMITS.methods, Math.ceil(VIEW_LIMITS.gridPlaces / byMeasure.length));
  const narrowed = yield* withWorstKeys(byMeasure, columnOf, maxMethods);
  const columns = sum(narrowed, (results) => new Set(results.map(columnOf)).size);
  return yield* withWorstKeys(
    narrowed,
    ({ scenario }) => scenario.key,
    Math.max(1, Math.floor(VIEW_LIMITS.gridPlaces / (columns || 1))),
  );
}
