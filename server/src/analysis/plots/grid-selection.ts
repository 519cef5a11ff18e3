// Chooses the rows and columns of a grid that has no room for all of them.
import { sum } from "d3-array";
import { VIEW_LIMITS } from "../../protocol/limits";
import { isOpen, worstFirst } from "../../protocol/result";
import type { Analysis } from "../analysis";
import type { DetailedResult } from "../detailed-result";
import { colourOf } from "./colour";

/** The results whose key is among the `count` keys that have the worst results. Each measure's stay in order. */
function withWorstKeys(
  byMeasure: DetailedResult[][],
  keyOf: (detailed: DetailedResult) => unknown,
  count: number,
): DetailedResult[][] {
  const worstByKey = new Map<unknown, DetailedResult>();
  for (const results of byMeasure) {
    for (const detailed of results) {
      const key = keyOf(detailed);
      const worst = worstByKey.get(key);
      if (!worst || (isOpen(detailed.result) && worstFirst(detailed.result, worst.result) < 0))
        worstByKey.set(key, detailed);
    }
  }
  if (worstByKey.size <= count) return byMeasure;
  const worst = [...worstByKey.values()].sort((a, b) => worstFirst(a.result, b.result));
  const kept = new Set(worst.slice(0, count).map(keyOf));
  return byMeasure.map((results) => results.filter((detailed) => kept.has(keyOf(detailed))));
}

/** Each measure's results in the methods, and then in the scenarios, that have the worst. Most grids keep all. */
export function resultsThatFit(analysis: Analysis, byMeasure: DetailedResult[][]): DetailedResult[][] {
  const columnOf = (detailed: DetailedResult): number => colourOf(analysis, detailed);
  const maxMethods = Math.min(VIEW_LIMITS.methods, Math.ceil(VIEW_LIMITS.gridPlaces / byMeasure.length));
  const narrowed = withWorstKeys(byMeasure, columnOf, maxMethods);
  const columns = sum(narrowed, (results) => new Set(results.map(columnOf)).size);
  return withWorstKeys(
    narrowed,
    ({ scenario }) => scenario.key,
    Math.max(1, Math.floor(VIEW_LIMITS.gridPlaces / columns)),
  );
}
