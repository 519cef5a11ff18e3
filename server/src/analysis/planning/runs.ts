// How much of each cell has been run, and which cells a result needs more of.
import type { CellRows } from "../../dataset/dataset";
import { clusterUnits } from "../../dataset/units";
import type { Result } from "../../protocol/result";
import { concatenated } from "../../task/pieces";
import type { Analysis } from "../analysis";
import type { FindingLookup } from "../checks/check";
import { selectionAfterChecks } from "../checks/run-checks";
import { type Scenario } from "../design";
import type { DetailedResult } from "../detailed-result";
import { RowStatus } from "../estimate/row-selection";
import { countUnits, type UnitCounts } from "../estimate/unit-sample";
import type { Member } from "../result-groups";
import { isRuledOut } from "../ruled-out";

type CheckedStudy = Pick<Analysis, "study" | "dataset" | "checks">;

/** A cell keeps its findings for as long as its rows stay as they are. */
const clusterCounts = new WeakMap<FindingLookup, { cell: CellRows; counts: UnitCounts }>();

function countClusters({ study, dataset, checks }: CheckedStudy, scenario: Scenario, cell: CellRows): UnitCounts {
  const known = clusterCounts.get(checks.of(cell).findingOf);
  if (known?.cell === cell) return known.counts;
  const findings = scenario.cells.map((other) => checks.of(other).findingOf);
  const selection = selectionAfterChecks(study, scenario, dataset.files, findings);
  // The selection is of the whole scenario, so all its cells are counted now.
  const all = scenario.cells.map((own, i) => {
    const { ofRows, count } = clusterUnits([selection.orderOf(own)]);
    const counts = countUnits(selection.selectRows({ cell: own }, RowStatus.Dropped)[0], ofRows[0], count);
    clusterCounts.set(findings[i], { cell: own, counts });
    return counts;
  });
  return all[scenario.cells.indexOf(cell)];
}

/** A cell's replicates, or its clusters if the study has that role, as a `Result` counts them. */
export function runsOf(analysis: CheckedStudy, { scenario, cell }: Member): UnitCounts & { runs: number } {
  if (analysis.study.cluster.length > 0) {
    const counts = countClusters(analysis, scenario, cell);
    return { ...counts, runs: counts.present };
  }
  const { present, failed } = analysis.checks.of(cell);
  return { present, failed, runs: present + (analysis.dataset.filtered.get(cell.key) ?? 0) };
}

export function cellsOf(scenarios: readonly Scenario[]): Member[] {
  return concatenated(scenarios.map((scenario) => scenario.cells.map((cell) => ({ scenario, cell }))));
}

/** A result's members, less the levels of `across` that its `where` rules out however many replicates are run. */
export function neededMembers({ study }: Pick<Analysis, "study">, { measure, members }: DetailedResult): Member[] {
  if (!measure.where) return members;
  const needed = members.filter(({ cell }) => !isRuledOut(study, measure, cell));
  return needed.length > 0 ? needed : members;
}

/** The results that each scenario is run for, by its `settingKey`. A result across scenarios needs its R of each. */
export function resultsBySetting(analysis: Analysis): Map<string, Result[]> {
  const bySetting = new Map<string, Result[]>();
  for (const results of analysis.byMeasure.values()) {
    // A result without a target needs nothing.
    for (const detailed of results[0]?.measure.target ? results : []) {
      for (const { cell } of neededMembers(analysis, detailed)) {
        const own = bySetting.get(cell.settingKey);
        if (!own) bySetting.set(cell.settingKey, [detailed.result]);
        else if (own.at(-1) !== detailed.result) own.push(detailed.result);
      }
    }
  }
  return bySetting;
}
