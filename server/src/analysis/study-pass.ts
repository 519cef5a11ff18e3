// Checks, estimates and judges a study's scenarios. One that has not changed keeps its results from the last pass.
import { measureDefinitionKey } from "../spec/cache-keys";
import type { Measure } from "../spec/study";
import { asStepOf, type Task } from "../task/task";
import { objectionIfAllFailed } from "./checks/failed-replicates";
import { checkedCellOf, StudyCheckResults } from "./checks/study-check-results";
import { levelsOf, type ObservedDesign, type Scenario } from "./design";
import type { DetailedResult } from "./detailed-result";
import type { ScenarioResults } from "./estimate/cache";
import { withSharedStep } from "./estimate/estimate";
import { groupEstimates } from "./estimate/group-estimates";
import type { PassContext } from "./estimate/pass";
import { ScenarioRows, type RowsLookup } from "./estimate/scenario-rows";
import { ResultJudge } from "./judged-result";
import { groupsAcross, groupsWithin, resultCellsOf, setOutAllPairs, type ResultGroup } from "./result-groups";
import { withoutRuledOut } from "./ruled-out";

/** The pass pauses after this many scenarios that needed no work. */
const UNCHANGED_SCENARIOS_PER_STEP = 256;

export class StudyPass {
  readonly checks: StudyCheckResults;
  /** True when something has been left for a full pass. */
  isProvisional = false;
  private readonly judge: ResultJudge;
  private readonly definitions: string[];
  private rows = new Map<Scenario, ScenarioRows>();
  private readonly usedKeys = new Set<string>();

  constructor(
    private readonly context: PassContext,
    private readonly design: ObservedDesign,
  ) {
    const { study, dataset } = context;
    this.checks = new StudyCheckResults(study, dataset.cells.length);
    this.judge = new ResultJudge(study, dataset, this.checks, design.factors.method, objectionIfAllFailed(dataset));
    this.definitions = study.measures.map((measure) => measureDefinitionKey(measure, study));
  }

  /** Each measure's results, by its name. `scenarios` are all of the design's, or none. */
  *resultsOf(scenarios: readonly Scenario[]): Task<Map<string, DetailedResult[]>> {
    const { study, dataset, cache } = this.context;
    const lists = study.measures.map((): DetailedResult[] => []);
    const across = study.measures.flatMap((measure, m) =>
      scenarios.length > 0 ? groupsAcross(measure, study, this.design, dataset).map((group) => ({ group, m })) : [],
    );
    const stepCount = scenarios.length + across.length;
    for (let step = 0; step < scenarios.length; step++) {
      const scenario = scenarios[step];
      const { cells, results, measureEnds } =
        this.earlierResults(scenario) ?? (yield* asStepOf(this.freshResults(scenario), step, stepCount));
      this.checks.add(cells);
      for (let m = 0, i = 0; m < lists.length; m++) for (; i < measureEnds[m]; i++) lists[m].push(results[i]);
      // Only a measure with `across` comes back to the rows of an earlier scenario. A map that is only cleared would keep
      // them until a full collection.
      if (across.length === 0 && this.rows.size > 0) this.rows = new Map();
      if (step % UNCHANGED_SCENARIOS_PER_STEP === 0) yield;
    }
    for (const [i, { group, m }] of across.entries()) {
      const task = this.addResults(group, m, lists[m]);
      if (yield* asStepOf(task, scenarios.length + i, stepCount)) this.isProvisional = true;
      yield;
    }
    cache.keepOnly(this.design.scenarios, this.usedKeys);
    return new Map(study.measures.map((measure, m) => [measure.name, this.settled(measure, lists[m])]));
  }

  /** All that a scenario's results depend on, beside its rows. */
  private circumstancesOf({ cells }: Pick<ScenarioResults, "cells">): unknown[] {
    const { study, dataset } = this.context;
    return [
      // The measures are made anew whenever the spec is edited, so they stand for all of it.
      study.measures,
      study.replicates?.value,
      this.judge.objectionIfAllFailed !== undefined,
      // How much evidence a check needs depends on the number of cells.
      cells.some(({ isDoubted }) => isDoubted) && dataset.cells.length,
      dataset.filtered.size > 0 && cells.map(({ cell }) => dataset.filtered.get(cell.key)).join(),
      dataset.shareLevels.size > 0 && JSON.stringify([...dataset.shareLevels]),
    ];
  }

  private earlierResults(scenario: Scenario): ScenarioResults | undefined {
    const earlier = this.context.cache.of(scenario.key).results;
    if (earlier?.scenario !== scenario) return undefined;
    const isCurrent = this.circumstancesOf(earlier).every((value, i) => value === earlier.circumstances[i]);
    if (isCurrent) for (const key of earlier.otherKeys) this.usedKeys.add(key);
    return isCurrent ? earlier : undefined;
  }

  private *freshResults(scenario: Scenario): Task<ScenarioResults> {
    const { study, dataset, cache } = this.context;
    const rows = new ScenarioRows(this.context, scenario);
    this.rows.set(scenario, rows);
    const findings = yield* rows.check();
    const cells = scenario.cells.map((cell, i) =>
      checkedCellOf(cell, levelsOf(cell, this.design.factors), findings[i]),
    );
    this.checks.add(cells);

    const results: DetailedResult[] = [];
    const measureEnds: number[] = [];
    const otherKeys: string[] = [];
    let isProvisional = rows.areFindingsStale;
    for (let m = 0; m < study.measures.length; m++) {
      for (const group of groupsWithin(scenario, study.measures[m], study, dataset)) {
        if (group.scenario !== scenario) otherKeys.push(group.scenario.key);
        if (yield* this.addResults(group, m, results)) isProvisional = true;
      }
      measureEnds.push(results.length);
      yield (m + 1) / study.measures.length;
    }
    const circumstances = this.circumstancesOf({ cells });
    const own = {
      scenario,
      cells,
      results: results.slice(),
      measureEnds: measureEnds.slice(),
      otherKeys,
      circumstances,
    };
    cache.of(scenario.key).results = isProvisional ? undefined : own;
    this.isProvisional ||= isProvisional;
    return own;
  }

  /** Adds a group's results to `list`, and returns whether they are provisional. */
  private *addResults(group: ResultGroup, measureIndex: number, list: DetailedResult[]): Task<boolean> {
    if (group.measure.compare?.pairs === "all") yield* setOutAllPairs(group);
    const cells = resultCellsOf(group);
    const definition = this.definitions[measureIndex];
    const { estimates, isProvisional } = yield* groupEstimates(this.context, group, cells, definition, this.rowsOf);
    if (group.scenario !== group.sources[0]) this.usedKeys.add(group.scenario.key);
    for (let i = 0; i < cells.length; i++) {
      list.push(this.judge.judged(group, cells[i], estimates[i]));
      if (i % 1024 === 1023) yield;
    }
    return isProvisional;
  }

  private readonly rowsOf: RowsLookup = (scenario) => {
    let rows = this.rows.get(scenario);
    if (!rows) this.rows.set(scenario, (rows = ScenarioRows.asChecked(this.context, scenario, this.checks)));
    return rows;
  };

  /** A cell whose results never vary can be judged only once the measure's other cells are known. */
  private settled(measure: Measure, all: DetailedResult[]): DetailedResult[] {
    const results = measure.where ? withoutRuledOut(this.context.study, all) : all;
    for (const [i, estimate] of withSharedStep(results))
      results[i] = this.judge.judged(results[i], results[i], estimate);
    return results;
  }
}
