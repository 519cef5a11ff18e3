// What one pass over a study knows of itself, and whether the work of an earlier pass still holds.
import { sum } from "d3-array";
import type { Dataset } from "../../dataset/dataset";
import type { Study } from "../../spec/study";
import type { Scenario } from "../design";
import type { AnalysisCache, CacheKey } from "./cache";

/** A `quick` pass may leave slow work for a later `full` pass. */
export type PassKind = "quick" | "full";

/** What all the scenarios of one pass share. */
export interface PassContext {
  study: Study;
  dataset: Dataset;
  cache: AnalysisCache;
  pass: PassKind;
  /** The study's `estimateSettingsKey`. */
  settings: string;
  /** How many rows the scenarios have that have changed since their last exact results. */
  changedRows: number;
}

/** Under this many rows, everything but a bootstrap is quick enough to do at once. */
const MANY_ROWS = 100_000;
/** An MCE falls as 1/√R, so growth by this factor moves it by 1%, and cached work can stand in for a moment. */
const SLIGHT_GROWTH = 1.02;

/** The state of some scenarios' rows in this pass, to set against the key of cached work. */
export class RowsState {
  readonly key: CacheKey;

  constructor(
    private readonly context: PassContext,
    scenarios: readonly Scenario[],
  ) {
    this.key = {
      settings: context.settings,
      cells: scenarios
        .map(
          ({ reference, cells }) =>
            `${reference?.generation ?? ""} ${cells.map(({ generation }) => generation).join()}`,
        )
        .join(";"),
      rowCount: sum(scenarios, ({ cells }) => sum(cells, ({ size }) => size)),
    };
  }

  isCurrent(key: CacheKey): boolean {
    return key.rowCount === this.key.rowCount && this.hasOnlyGrownSince(key);
  }

  isBarelyGrown(key: CacheKey): boolean {
    const { pass, changedRows } = this.context;
    const isSlight = this.hasOnlyGrownSince(key) && this.key.rowCount <= key.rowCount * SLIGHT_GROWTH;
    return isSlight && pass === "quick" && changedRows > MANY_ROWS;
  }

  private hasOnlyGrownSince({ settings, cells, rowCount }: CacheKey): boolean {
    return cells === this.key.cells && settings === this.key.settings && rowCount <= this.key.rowCount;
  }
}
