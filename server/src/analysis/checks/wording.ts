// Phrases that the messages of several checks share.
import { group } from "d3-array";
import type { CellRows, FileProblem } from "../../dataset/dataset";
import { atRow, describeRowLocation } from "../../dataset/row-location";
import type { Stretch } from "../../dataset/stretches";
import { cellLabel, scenarioLabel } from "../../format/labels";
import { formatCount, formatNumber, plural } from "../../format/numbers";
import { shortList } from "../../format/suggest";
import type { ProblemSubject, Severity } from "../../protocol/problem";
import { pickLevels, type Cell, type Result } from "../../protocol/result";
import type { Study } from "../../spec/study";
import { settingFactorsOf } from "../design";
import type { CheckedCell, ProblemContext } from "./check";

/** " (CC; 3 of 3 cells are short)", from whichever parts are not empty. */
export function inParentheses(...parts: string[]): string {
  const filled = parts.filter(Boolean);
  return filled.length === 0 ? "" : ` (${filled.join("; ")})`;
}

/** "3 of 12 cells are short". The phrase is empty when the study has only one cell. */
export function shareOfCells(count: number, total: number, state: string): string {
  return total === 1
    ? ""
    : `${formatCount(count)} of ${formatCount(total)} cells ${count === 1 ? "is" : "are"} ${state}`;
}

/** "n = 50, CC". */
export function labelOf({ factors }: ProblemContext, { levels }: CheckedCell): string {
  return cellLabel({ cell: levels, versus: null }, factors);
}

export function subjectOf(named: CheckedCell | Result): ProblemSubject {
  return "levels" in named
    ? { cell: named.levels }
    : { cell: named.cell, versus: named.versus, measure: named.measure };
}

/** "line 12 of job-1.csv". */
export function locationOf({ dataset: { files } }: ProblemContext, cell: CellRows, row: number): string {
  return describeRowLocation(files[cell.files.at(row)], cell.lines.at(row));
}

/** Puts a problem on one of a cell's rows, in its result file. */
export function onRow(
  problem: FileProblem,
  { dataset: { files } }: ProblemContext,
  cell: CellRows,
  row: number,
): FileProblem {
  return atRow(problem, files[cell.files.at(row)], cell.lines.at(row));
}

/** While every cell has lost less than this share of its replicates, a message about that is only information. */
const MIN_SHARE_FOR_WARNING = 0.01;

export function severityOfLoss(largestShare: number): Severity {
  return largestShare < MIN_SHARE_FOR_WARNING ? "information" : "warning";
}

/** "8%", or "0.33%". */
export function formatShare(share: number): string {
  return formatNumber(share, "percent", 2);
}

/** "a, b and c". */
export function listed(parts: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(parts);
}

/** "n = 50, rho = 0.2", without the estimand. */
export function settingLabel(study: Study, levels: Cell): string {
  const scenario = settingFactorsOf(study);
  return scenarioLabel(pickLevels(levels, scenario), { scenario, method: [] });
}

export const MAX_GAPS_NAMED = 5;

/** "4-5 (n = 20 and 2 more scenarios); 9 (n = 80)". It is empty if no place has a gap. `noun` says what a place is. */
export function describeGaps(
  places: readonly { place: string; gaps: Stretch[] }[],
  noun: string,
  list: (gaps: Stretch[]) => string,
): string {
  const byList = group(
    places.filter(({ gaps }) => gaps.length > 0),
    ({ gaps }) => list(gaps),
  );
  const described = [...byList].map(([text, [{ place }, ...others]]) => {
    if (others.length === places.length - 1) return text;
    return text + inParentheses(others.length > 0 ? `${place} and ${plural(others.length, `more ${noun}`)}` : place);
  });
  return shortList(described, String, MAX_GAPS_NAMED, "; ");
}
