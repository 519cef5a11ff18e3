// Checks, estimates and judges a study's scenarios. One that has not changed keeps its results from the last pass.
import { sum } from "d3-array";
import { measureDefinitionKey } from "../spec/cache-keys";
import { concatenated, joinPieces } from "../task/pieces";
import { asStepOf, type Task } from "../task/task";
import { objectionIfAllFailed } from "./checks/failed-replicates";
import { checkedCellOf, StudyCheckResults } from "./checks/study-check-results";
import { levelsOf, type ObservedDesign, type Scenario } from "./design";
import type { DetailedResult } from "./detailed-result";
import type { ResultPieces, ScenarioResults } from "./estimate/cache";
import { groupEstimates } from "./estimate/group-estimates";
import type { PassContext } from "./estimate/pass";
import { ScenarioRows, type RowsLookup } from "./estimate/scenario-rows";
import { sharedStepOf, withSharedStep } from "./estimate/shared-step";
import { ResultJudge } from "./judged-result";
import { groupsAcross, groupsWithin, resultCellsOf, setOutAllPairs, type ResultGroup } from "./result-groups";
import { withoutRuledOut } from "./ruled-out";

/** After an append to one scenario, the results of this many are summed up again. */
const SCENARIOS_PER_PIECE = 32;
const MEASURES_PER_PAUSE = 8;

/** Each measure's results in some scenarios. They are the `earlier` ones if none of the scenarios has changed. */
function piecesOf(parts: readonly ScenarioResults[], earlier?: ResultPieces): ResultPieces {
  if (earlier?.parts.length === parts.length && parts.every((part, i) => part === earlier.parts[i])) return earlier;
  const byMeasure = parts[0].measureEnds.map((_, m) =>
    concatenated(
      parts.map(({ results, measureEnds }) => results.slice(m === 0 ? 0 : measureEnds[m - 1], measureEnds[m])),
    ),
  );
  return { parts, byMeasure };
}

export class StudyPass {
  readonly checks: StudyCheckResults;
  /** True when something has been left for a full pass. */
  isProvisional = false;
  private readonly judge: ResultJudge;
  private readonly definitions: string[];
  private readonly shareLevelsKey: string;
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
    this.shareLevelsKey = JSON.stringify([...dataset.shareLevels]);
  }

  /** Each measure's results, by its name. `scenarios` are all of the design's, or none. */
  *resultsOf(scenarios: readonly Scenario[]): Task<Map<string, DetailedResult[]>> {
    const { study, dataset, cache } = this.context;
    const across = study.measures.map((measure) =>
      scenarios.length > 0 ? groupsAcross(measure, study, this.design, dataset) : [],
    );
    const acrossCount = sum(across, ({ length }) => length);
    const stepCount = scenarios.length + acrossCount;
    const pieces: ResultPieces[] = [];
    for (let from = 0; from < scenarios.length; from += SCENARIOS_PER_PIECE) {
      const parts: ScenarioResults[] = [];
      for (let step = from; step < Math.min(from + SCENARIOS_PER_PIECE, scenarios.length); step++) {
        const scenario = scenarios[step];
        parts.push(this.earlierResults(scenario) ?? (yield* asStepOf(this.freshResults(scenario), step, stepCount)));
        // Only a measure with `across` comes back to the rows of an earlier scenario. A map that is only cleared would
        // keep them until a full collection.
        if (acrossCount === 0 && this.rows.size > 0) this.rows = new Map();
      }
      pieces.push(piecesOf(parts, cache.pieces.at(pieces.length)));
      yield;
    }
    cache.pieces = pieces;

    const byMeasure = new Map<string, DetailedResult[]>();
    let step = scenarios.length;
    for (const [m, measure] of study.measures.entries()) {
      const ofAcross: DetailedResult[] = [];
      for (const group of across[m])
        if (yield* asStepOf(this.addResults(group, m, ofAcross), step++, stepCount)) this.isProvisional = true;
      const all = joinPieces(measure.across ? [ofAcross] : pieces.map(({ byMeasure }) => byMeasure[m]));
      byMeasure.set(measure.name, this.withSharedSteps(measure.where ? withoutRuledOut(study, all) : all));
    }
    cache.keepOnly(this.design.scenarios, this.usedKeys);
    return byMeasure;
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
      this.shareLevelsKey,
    ];
  }

  private earlierResults(scenario: Scenario): ScenarioResults | undefined {
    const earlier = this.context.cache.of(scenario.key).results;
    if (earlier?.scenario !== scenario) return undefined;
    const isCurrent = this.circumstancesOf(earlier).every((value, i) => value === earlier.circumstances[i]);
    if (!isCurrent) return undefined;
    for (const key of earlier.otherKeys) this.usedKeys.add(key);
    this.checks.add(earlier.cells);
    return earlier;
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
      if (m % MEASURES_PER_PAUSE === 0) yield m / study.measures.length;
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
  private withSharedSteps(results: DetailedResult[]): DetailedResult[] {
    const step = sharedStepOf(results);
    if (step === undefined) return results;
    return results.map((detailed) => {
      const estimate = withSharedStep(detailed.estimate, step);
      return estimate === detailed.estimate ? detailed : this.judge.judged(detailed, detailed, estimate);
    });
  }
}
