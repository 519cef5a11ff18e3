import type { CellRows, ResultFile } from "../../dataset/dataset";
import type { Study } from "../../spec/study";
import type { Task } from "../../task/task";
import type { Scenario } from "../design";
import { RowSelection, RowStatus } from "../estimate/row-selection";
import { STAGES, type FindingLookup, type RowCheck } from "./check";
import { oneRowForEachUnit } from "./clustered-rows";
import { ROW_CHECKS } from "./registry";

const CHECKS_BY_STAGE = STAGES.map((stage) => ({ stage, checks: ROW_CHECKS.filter((check) => check.stage === stage) }));

function inspectCell(
  study: Study,
  cell: CellRows,
  selection: RowSelection,
  files: readonly ResultFile[],
): FindingLookup {
  const findings = ROW_CHECKS.map((): unknown => undefined);
  const findingOf = lookupIn(findings);
  for (const { stage, checks } of CHECKS_BY_STAGE) {
    const [{ rows: usable }] = selection.selectRows({ cell }, RowStatus.Usable);
    const rows = stage === "one row for each unit" ? oneRowForEachUnit(selection.orderOf(cell), usable) : usable;
    const context = { study, cell, rows, files, selection, findingOf };
    for (const check of checks) findings[ROW_CHECKS.indexOf(check)] = check.inspect(context);
    for (const check of checks) check.exclude?.(findingOf(check), cell, selection, study);
  }
  return findingOf;
}

/** The lookup is cached, so it is made here, where it cannot keep the cell's rows in memory. */
function lookupIn(findings: readonly unknown[]): FindingLookup {
  return <Finding>(check: RowCheck<Finding>) => findings[ROW_CHECKS.indexOf(check)] as Finding;
}

/** Runs every row check on a scenario's cells, in their order, and excludes from `selection` what they rule out. */
export function* runChecks(study: Study, selection: RowSelection, files: readonly ResultFile[]): Task<FindingLookup[]> {
  const findings: FindingLookup[] = [];
  for (const cell of selection.scenario.cells) {
    yield;
    findings.push(inspectCell(study, cell, selection, files));
  }
  return findings;
}

/** The selection that `runChecks` left, made again from its findings without reading the rows. */
export function selectionAfterChecks(
  study: Study,
  scenario: Scenario,
  files: readonly ResultFile[],
  findings: readonly FindingLookup[],
): RowSelection {
  const selection = new RowSelection(study, scenario, files);
  findings.forEach((findingOf, i) => {
    for (const check of ROW_CHECKS) check.exclude?.(findingOf(check), scenario.cells[i], selection, study);
  });
  return selection;
}
