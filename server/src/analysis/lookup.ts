// Finds, in a finished analysis, the results that a view asks about and the replicates behind them.
import { worstOf, type Cell } from "../protocol/result";
import { estimateSettingsKey } from "../spec/cache-keys";
import { memoized } from "../task/memoized";
import type { Analysis } from "./analysis";
import type { Scenario } from "./design";
import type { DetailedResult } from "./detailed-result";
import { basisOf } from "./estimate/basis";
import { ScenarioRows } from "./estimate/scenario-rows";
import type { MeasureSample } from "./estimate/unit-sample";

/** A measure's results in the scenario with these levels. Without such a scenario, they are those of its worst one. */
export function resultsInScenario({ byMeasure }: Analysis, measure: string, levels?: Cell): DetailedResult[] {
  const all = byMeasure.get(measure) ?? [];
  const worst = worstOf(all.map(({ result }) => result));
  const chosen =
    all.find(({ scenario }) =>
      Object.entries(scenario.levels).every(([factor, level]) => level === levels?.[factor]),
    ) ?? all.find(({ result }) => result === worst);
  return all.filter(({ scenario }) => scenario === chosen?.scenario);
}

/** The replicates that a result rests on. */
export function sampleOf({ study, dataset, cache, checks }: Analysis, detailed: DetailedResult): MeasureSample {
  const context = { study, dataset, cache, pass: "quick", settings: estimateSettingsKey(study) } as const;
  const rowsOf = memoized((source: Scenario) => ScenarioRows.asChecked(context, source, checks));
  return basisOf(study, detailed, detailed, rowsOf).sample;
}
