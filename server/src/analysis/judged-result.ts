// Sets one estimate against its target, and makes the public `Result` of it.
import { max, min, rollup } from "d3-array";
import type { CellRows, Dataset } from "../dataset/dataset";
import type { Cell, Result } from "../protocol/result";
import type { Study } from "../spec/study";
import type { StudyCheckResults } from "./checks/study-check-results";
import type { CellOrPair } from "./design";
import type { DetailedResult } from "./detailed-result";
import type { Estimate } from "./estimate/estimate";
import type { ResultCells, ResultGroup } from "./result-groups";
import { whyMceIsUnreliable, type CheckObjection, type VerdictInputs } from "./verdict/unsure";
import { finiteOrNull, judge } from "./verdict/verdict";

export class ResultJudge {
  /** Most results have the same inputs as the one before, and sharing them saves memory. */
  private latestInputs?: VerdictInputs;

  constructor(
    private readonly study: Study,
    private readonly dataset: Dataset,
    private readonly checks: StudyCheckResults,
    private readonly methodFactors: readonly string[],
    readonly objectionIfAllFailed: CheckObjection | undefined,
  ) {}

  judged(group: ResultGroup, { cells, members }: ResultCells, estimate: Estimate): DetailedResult {
    const { study, checks } = this;
    const { measure, scenario, sources } = group;
    const { present, failed } = estimate.account.units ?? checks.of(cells.cell);
    const runs = study.cluster.length > 0 ? present : Math.max(present, this.replicatesRun(members));
    const objection =
      (failed === present ? this.objectionIfAllFailed : undefined) ?? checks.objectionTo(measure, members);
    const verdictInputs = this.inputsOf(runs, objection);
    const { verdict, unsureReason } = judge(estimate, measure.target, verdictInputs);
    const noDifference = measure.compare?.kind === "ratio" ? 1 : 0;
    const result: Result = {
      measure: measure.name,
      cell: this.levelsIn(group, cells.cell),
      versus: measure.compare && cells.versus ? this.levelsIn(group, cells.versus) : null,
      planned: study.replicates?.value ?? null,
      present,
      failed,
      runs,
      replicates: estimate.replicates,
      value: finiteOrNull(estimate.value),
      mce: finiteOrNull(estimate.mce),
      mceMethod: measure.mce,
      target: verdict.target,
      status: verdict.status,
      reason: verdict.reason,
      required: verdict.required,
      requiredRange: verdict.requiredRange,
      recommended: verdict.recommended,
      isStage: verdict.isStage,
      z: measure.compare ? finiteOrNull((estimate.value - noDifference) / estimate.mce) : null,
    };
    if (study.cluster.length > 0) result.countsClusters = true;
    const fault = whyMceIsUnreliable(estimate, verdictInputs);
    return { measure, scenario, sources, cells, members, estimate, verdictInputs, fault, unsureReason, result };
  }

  private inputsOf(runs: number, objection: CheckObjection | undefined): VerdictInputs {
    const latest = this.latestInputs;
    if (latest?.runs === runs && latest.objection === objection) return latest;
    return (this.latestInputs = { runs, minReplicates: this.study.minReplicates, objection });
  }

  private levelsIn({ scenario, sources }: ResultGroup, cell: CellRows): Cell {
    if (scenario === sources[0]) return this.checks.of(cell).levels;
    const methodLevels = this.methodFactors.map((factor, i) => [factor, cell.method[i].label] as const);
    return Object.fromEntries([...Object.entries(scenario.levels), ...methodLevels]);
  }

  /** The replicates that have been run, with those that the study's `where` filtered out, in the scenario with fewest. */
  private replicatesRun(members: readonly CellOrPair[]): number {
    if (members.length === 1) return this.runsOf(members[0]);
    const bySetting = rollup(
      members,
      (own) => max(own, (member) => this.runsOf(member)),
      ({ cell }) => cell.settingKey,
    );
    return min(bySetting.values(), (runs) => runs) ?? 0;
  }

  private runsOf({ cell }: CellOrPair): number {
    return this.checks.of(cell).present + (this.dataset.filtered.get(cell.key) ?? 0);
  }
}
