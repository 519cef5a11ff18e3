// What one analysis hands to the next, so that an edit or an append costs only what it changed.
import { commonPrefixLength, type RowList } from "../../dataset/row-list";
import { BlockTotals } from "../../stats/block-totals";
import { BLOCK_ROWS } from "../../stats/blocks";
import type { CheckedCell, FindingLookup } from "../checks/check";
import type { Scenario } from "../design";
import type { DetailedResult } from "../detailed-result";
import type { Estimate } from "./estimate";
import type { SelectedRows } from "./sample";

/** The state of a scenario's rows, and of the settings that bear on them, when something was worked out. */
export interface CacheKey {
  /** The study's `estimateSettingsKey`. */
  settings: string;
  /** Identifies the scenario's cells. It stays the same for as long as rows are only added to them. */
  cells: string;
  rowCount: number;
}

export interface Cached<T> {
  key: CacheKey;
  value: T;
}

/** Which rows some totals were of. It does not hold the cell, so that the cell's old arrays can be freed. */
interface TotalledRows {
  generation: number;
  rows: RowList;
}

/** The results that rest on one scenario alone. */
export interface ScenarioResults {
  scenario: Scenario;
  cells: CheckedCell[];
  /** Those of the first measure come first. `measureEnds` says where each measure's end. */
  results: DetailedResult[];
  measureEnds: number[];
  /** The other keys under which the cache holds their estimates, one for each level of a `share`. */
  otherKeys: string[];
  /** The results hold for as long as the scenario and each of these stay the same. */
  circumstances: unknown[];
}

/** The results of some neighbouring scenarios, as one piece of each measure's list. */
export interface ResultPieces {
  parts: readonly ScenarioResults[];
  byMeasure: DetailedResult[][];
}

/** The latest work on one scenario. */
export class ScenarioCache {
  /** The checks' findings for each of the scenario's cells. */
  findings?: Cached<FindingLookup[]>;
  /** The exact estimates, by `measureDefinitionKey`, each with the `keyOfCells` of its result. */
  readonly estimates = new Map<string, Cached<Estimate[]> & { cellKeys: string[] }>();
  /** What the last quick pass made from the exact estimates in `basis`. An edit just after an append finds it ready. */
  provisionalEstimates?: Map<string, Cached<Estimate[]> & { basis?: object }>;
  /** They are absent while any is provisional. */
  results?: ScenarioResults;
  private blockTotals?: Map<string, { totalled: TotalledRows[]; totals: BlockTotals }>;

  /** The totals for a sample, filled in for as many of its rows as are unchanged since the last sample of that name. */
  blockTotalsFor(sampleName: string, selections: readonly SelectedRows[]): BlockTotals | undefined {
    if (selections[0].rows.size < BLOCK_ROWS) return undefined;
    const earlier = this.blockTotals?.get(sampleName);
    const totalled = selections.map(({ cell, rows }): TotalledRows => ({ generation: cell.generation, rows }));
    const unchanged = totalled.map(({ generation, rows }, i) =>
      earlier?.totalled[i].generation === generation ? commonPrefixLength(earlier.totalled[i].rows, rows) : 0,
    );
    const totals = earlier?.totals.upTo(Math.min(...unchanged)) ?? new BlockTotals();
    (this.blockTotals ??= new Map()).set(sampleName, { totalled, totals });
    return totals;
  }
}

/** A `ScenarioCache` for each scenario of a study. */
export class AnalysisCache {
  pieces: ResultPieces[] = [];
  private readonly scenarios = new Map<string, ScenarioCache>();

  of(scenarioKey: string): ScenarioCache {
    let cache = this.scenarios.get(scenarioKey);
    if (!cache) this.scenarios.set(scenarioKey, (cache = new ScenarioCache()));
    return cache;
  }

  /** The scenario that the cached results are of. */
  scenarioOf(scenarioKey: string): Scenario | undefined {
    return this.scenarios.get(scenarioKey)?.results?.scenario;
  }

  keepOnly(scenarios: readonly Scenario[], otherKeys: ReadonlySet<string>): void {
    if (this.scenarios.size <= scenarios.length + otherKeys.size) return;
    const keys = new Set(scenarios.map(({ key }) => key));
    for (const key of this.scenarios.keys()) if (!keys.has(key) && !otherKeys.has(key)) this.scenarios.delete(key);
  }
}
