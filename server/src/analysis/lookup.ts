// Finds, in a finished analysis, the results that a view asks about and the replicates behind them.
import { VIEW_LIMITS } from "../protocol/limits";
import type { Cell } from "../protocol/result";
import { estimateSettingsKey } from "../spec/cache-keys";
import { memoized } from "../task/memoized";
import type { Analysis } from "./analysis";
import type { Scenario } from "./design";
import type { DetailedResult } from "./detailed-result";
import { basisOf } from "./estimate/basis";
import { ScenarioRows, type RowsLookup } from "./estimate/scenario-rows";
import type { MeasureSample } from "./estimate/unit-sample";
import { WorstResults } from "./worst-results";

/** The `count` worst results, worst first. */
export function worstAmong(results: readonly DetailedResult[], count: number): DetailedResult[] {
  return new WorstResults(count, ({ result }: DetailedResult) => result).addAll(results).sorted();
}

/** A measure's results in the scenario with these levels. Without such a scenario, they are those of its worst one. */
function resultsInScenario({ byMeasure }: Analysis, measure: string, levels?: Cell): DetailedResult[] {
  const all = byMeasure.get(measure) ?? [];
  const hasLevels = ({ scenario }: DetailedResult, i: number): boolean =>
    (i === 0 || scenario !== all[i - 1].scenario) &&
    Object.entries(scenario.levels).every(([factor, level]) => level === levels?.[factor]);
  const chosen = all.find(hasLevels) ?? worstAmong(all, 1).at(0);
  return all.filter(({ scenario }) => scenario === chosen?.scenario);
}

/** Those that a plot of the scenario has room for: all, or else the worst, in their order. */
export function plottedInScenario(
  analysis: Analysis,
  measure: string,
  levels?: Cell,
): { results: DetailedResult[]; omitted?: number } {
  const all = resultsInScenario(analysis, measure, levels);
  if (all.length <= VIEW_LIMITS.methods) return { results: all };
  const worst = new Set(worstAmong(all, VIEW_LIMITS.methods));
  return { results: all.filter((detailed) => worst.has(detailed)), omitted: all.length - worst.size };
}

/** Gives the replicates that a result rests on. */
export type SampleLookup = (detailed: DetailedResult) => MeasureSample;

/** Selecting rows is work on a whole scenario, so results of one scenario that are asked for in turn share it. */
export function sampleLookup({ study, dataset, cache, checks }: Analysis): SampleLookup {
  const context = {
    study,
    dataset,
    cache,
    pass: "quick",
    settings: estimateSettingsKey(study),
    changedRows: 0,
  } as const;
  let latest: { sources: readonly Scenario[]; rowsOf: RowsLookup } | undefined;
  return (detailed) => {
    const { sources } = detailed;
    if (latest?.sources !== sources)
      latest = { sources, rowsOf: memoized((source: Scenario) => ScenarioRows.asChecked(context, source, checks)) };
    return basisOf(study, detailed, detailed, latest.rowsOf).sample;
  };
}
