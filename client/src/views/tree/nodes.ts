// The rows of the Studies tree as plain data, so that they can be tested without VS Code.
import {
  cellLabel,
  methodLabel,
  resultLabel,
  scenarioLabel,
  withMeasureLabel,
} from "../../../../server/src/format/labels";
import { countNotBegun, NOT_BEGUN } from "../../../../server/src/format/not-begun";
import { plural } from "../../../../server/src/format/numbers";
import { AWAITED_ROWS_MESSAGE, awaitsRows, describeGrowth, resultDetails } from "../../../../server/src/format/phrases";
import type { Problem } from "../../../../server/src/protocol/problem";
import { resultCount, scenarioOf, type Result } from "../../../../server/src/protocol/result";
import type { MeasureSummary, StudyPlan, StudySummary } from "../../../../server/src/protocol/views";
import { hasEstimates, type Focus } from "../../state/focus";
import { measuresWorstFirst } from "../../state/worst-first";
import { measureIcon, NOT_BEGUN_ICON, studyIcon, verdictIcon, type Icon } from "../icons";
import { describeResult, explainStudyVerdict, measureVerdict, stateNotice, studyVerdict } from "../wording";

/** Lists of cells are redrawn at every update, so they are cut off at a length that few would scroll past. */
export const MAX_LISTED_CELLS = 500;

/** A row of the tree. Its texts are shown as they are, never as Markdown. */
export type TreeNode = {
  /** The id stays the same across updates, so that the row stays expanded and selected. */
  id: string;
  label: string;
  description?: string;
  tooltip?: string;
  icon: Icon;
  /** What the plots show when the row is selected. */
  focus: Focus;
} & (
  | { kind: "study"; study: StudySummary }
  | { kind: "measure"; study: StudySummary; measure: MeasureSummary }
  | { kind: "notBegun" | "noTarget"; study: StudySummary }
  | { kind: "cell" }
  | { kind: "note"; problem: Problem | null }
);

const idOf = (...path: unknown[]): string => JSON.stringify(path);

/** Says why a study has no verdict yet, unless the explanation of its recommendation says so already. */
function whyUnsure(study: StudySummary): string | null {
  if (awaitsRows(study)) return AWAITED_ROWS_MESSAGE;
  const worst = study.state === "ready" ? measuresWorstFirst(study).at(0)?.worst : null;
  if (!worst?.reason || study.recommendation) return null;
  return `${resultLabel(withMeasureLabel(worst, study), study.factors)}: ${worst.reason}`;
}

export function studyNode(study: StudySummary): TreeNode {
  const { uri, title } = study;
  const description = studyVerdict(study);
  const tooltip = [title, description, ...explainStudyVerdict(study), whyUnsure(study)].filter(Boolean).join("\n");
  return {
    kind: "study",
    id: idOf(uri),
    label: title,
    description,
    tooltip,
    icon: studyIcon(study),
    focus: { uri },
    study,
  };
}

export function studyChildren(study: StudySummary): TreeNode[] {
  const { uri, error } = study;
  const label = awaitsRows(study) ? AWAITED_ROWS_MESSAGE : stateNotice(study);
  const icon = { id: error ? "error" : "info" };
  const notes: TreeNode[] = label
    ? [{ kind: "note", id: idOf(uri, null), label, icon, focus: { uri }, problem: error }]
    : [];
  if (study.growth) {
    const growth = { label: describeGrowth(study.growth, study.counted), icon: { id: "pulse" } };
    notes.push({ kind: "note", id: idOf(uri, null, "growth"), ...growth, focus: { uri }, problem: null });
  }
  return [...notes, ...notBegunGroup(study), ...(hasEstimates(study) ? measureRows(study) : [])];
}

/** Measures with no target are folded into one row, unless the study has no others. */
function measureRows(study: StudySummary): TreeNode[] {
  const { uri, measures } = study;
  const targeted = measuresWorstFirst(study).filter(({ target }) => target !== null);
  if (targeted.length === 0) return noTargetNodes(study);
  const rows = targeted.map((measure) => measureNode(study, measure));
  if (targeted.length === measures.length) return rows;
  const label = `${plural(measures.length - targeted.length, "measure")} with no target`;
  const icon = verdictIcon("none", study);
  return [...rows, { kind: "noTarget", id: idOf(uri, null, "no target"), label, icon, focus: { uri }, study }];
}

export function noTargetNodes(study: StudySummary): TreeNode[] {
  return study.measures.filter(({ target }) => target === null).map((measure) => measureNode(study, measure));
}

/** The row that counts the scenarios which have not begun, if there are any. */
function notBegunGroup(study: StudySummary): TreeNode[] {
  const { uri, state, notBegun } = study;
  const label = (state === "ready" || state === "empty") && countNotBegun(notBegun);
  if (!label) return [];
  return [{ kind: "notBegun", id: idOf(uri, null, NOT_BEGUN), label, icon: NOT_BEGUN_ICON, focus: { uri }, study }];
}

export function notBegunNodes({ uri, factors }: StudySummary, plan: StudyPlan | null): TreeNode[] {
  const note = (key: unknown, label: string, icon: Icon): TreeNode => ({
    kind: "note",
    id: idOf(uri, null, NOT_BEGUN, key),
    label,
    icon,
    focus: { uri },
    problem: null,
  });
  const scenarios = plan?.scenarios.filter(({ notBegun }) => notBegun) ?? [];
  const unlisted = scenarios.length - MAX_LISTED_CELLS;
  return [
    ...scenarios
      .slice(0, MAX_LISTED_CELLS)
      .map(({ scenario }) => note(scenario, scenarioLabel(scenario, factors), NOT_BEGUN_ICON)),
    ...(unlisted > 0 ? [note(null, plural(unlisted, "more scenario"), { id: "ellipsis" })] : []),
  ];
}

/** Describes the cell that sets a measure's recommendation, so that the tooltip has the row's figure, or else the worst. */
function measureTooltip(study: StudySummary, { label, unit, worst, recommendation }: MeasureSummary): string {
  const result = recommendation?.driver ?? worst;
  if (!result) return label;
  const heading = hasFactors(result) ? `Worst cell: ${cellLabel(result, study.factors)}\n` : "";
  return heading + resultDetails(withMeasureLabel(result, study), unit);
}

function measureNode(study: StudySummary, measure: MeasureSummary): TreeNode {
  const { name, label } = measure;
  return {
    kind: "measure",
    id: idOf(study.uri, name),
    label,
    description: measureVerdict(measure, study),
    tooltip: measureTooltip(study, measure),
    icon: measureIcon(measure, study),
    focus: { uri: study.uri, measure: name },
    study,
    measure,
  };
}

/** A measure with no factor has one nameless cell, whose result is shown in the measure's row. */
export function hasFactors({ cell }: Result): boolean {
  return Object.keys(cell).length > 0;
}

/** `results` are worst first. */
export function cellNodes(study: StudySummary, { name, unit, tally }: MeasureSummary, results: Result[]): TreeNode[] {
  const { uri, factors } = study;
  const nodes = results.slice(0, MAX_LISTED_CELLS).map((result): TreeNode => {
    const label = cellLabel(result, factors);
    return {
      kind: "cell",
      id: idOf(uri, name, result.cell, result.versus),
      label,
      description: describeResult(result, unit),
      tooltip: `${label}\n${resultDetails(withMeasureLabel(result, study), unit)}`,
      icon: verdictIcon(result.status, study),
      focus: {
        uri,
        measure: name,
        scenario: scenarioOf(result.cell, factors),
        method: methodLabel(result, factors),
      },
    };
  });
  if (results.length > MAX_LISTED_CELLS) {
    // Of very many results the server sends only the worst, while the tally counts all.
    const label = `${plural(Math.max(results.length, resultCount(tally)) - MAX_LISTED_CELLS, "more cell")}, none worse than these`;
    const focus = { uri, measure: name };
    nodes.push({ kind: "note", id: idOf(uri, name, null), label, icon: { id: "ellipsis" }, focus, problem: null });
  }
  return nodes;
}
