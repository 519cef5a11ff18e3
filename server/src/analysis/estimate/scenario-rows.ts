import type { Task } from "../../task/task";
import type { FindingLookup } from "../checks/check";
import { runChecks, selectionAfterChecks } from "../checks/run-checks";
import type { StudyCheckResults } from "../checks/study-check-results";
import { keyOfCells, type CellOrPair, type Scenario } from "../design";
import type { ScenarioCache } from "./cache";
import { hasRoomForSamples, isOneOfManyPairs } from "./kept-samples";
import { RowsState, type PassContext } from "./pass";
import type { RowSelection, RowStatus } from "./row-selection";
import { Sample } from "./sample";

/** One scenario's rows in one pass. They are checked again only if the cache lacks their findings. */
export class ScenarioRows {
  /** True when the last few rows have not been checked. Estimates from them are then only provisional. */
  areFindingsStale = false;
  readonly state: RowsState;
  private readonly cache: ScenarioCache;
  private findings: readonly FindingLookup[] = [];
  private knownSelection?: RowSelection;
  /** By the `keyOfCells`, and then by the highest status. */
  private samples = new Map<string, (Sample | undefined)[]>();

  constructor(
    private readonly context: PassContext,
    private readonly scenario: Scenario,
  ) {
    this.cache = context.cache.of(scenario.key);
    this.state = new RowsState(context, [scenario]);
  }

  /** The rows of a scenario whose findings are already known. */
  static asChecked(context: PassContext, scenario: Scenario, checks: StudyCheckResults): ScenarioRows {
    const rows = new ScenarioRows(context, scenario);
    rows.findings = scenario.cells.map((cell) => checks.of(cell).findingOf);
    return rows;
  }

  /** Gives the findings for each of the scenario's cells. Call it first, since they decide which rows count. */
  *check(): Task<readonly FindingLookup[]> {
    const { state } = this;
    const cached = this.cache.findings;
    if (cached && (state.isCurrent(cached.key) || state.isBarelyGrown(cached.key))) {
      this.areFindingsStale = !state.isCurrent(cached.key);
      return (this.findings = cached.value);
    }
    const findings = yield* runChecks(this.context.study, this.selection, this.context.dataset.files);
    this.cache.findings = { key: state.key, value: findings };
    return findings;
  }

  /** The replicates whose status is at most `maxStatus`. */
  sample(cells: CellOrPair, maxStatus: RowStatus): Sample {
    if (isOneOfManyPairs(this.scenario, cells))
      return new Sample(this.context.study, this.selection.selectRows(cells, maxStatus));
    if (!hasRoomForSamples(this.context, this.scenario)) this.samples = new Map();
    const key = keyOfCells(cells);
    let byStatus = this.samples.get(key);
    if (!byStatus) this.samples.set(key, (byStatus = []));
    const known = byStatus[maxStatus];
    if (known) return known;
    const selections = this.selection.selectRows(cells, maxStatus);
    const totals = this.cache.blockTotalsFor(`${maxStatus} ${key}`, selections);
    return (byStatus[maxStatus] = new Sample(this.context.study, selections, totals));
  }

  /** The selection is made only when it is needed, since a scenario whose estimates are all cached reads no row. */
  get selection(): RowSelection {
    const { study, dataset } = this.context;
    return (this.knownSelection ??= selectionAfterChecks(study, this.scenario, dataset.files, this.findings));
  }
}

/** Gives the rows of one of the study's scenarios. */
export type RowsLookup = (scenario: Scenario) => ScenarioRows;
