// Warns of an id that a cell has twice in one file, with different results. Batches have been stacked, or a factor
// has been left out.
import { sum } from "d3-array";
import { plural } from "../../format/numbers";
import type { Check, CheckedCell, ProblemContext } from "./check";
import { repeatedResults, type RowPair } from "./repeated-results";
import { inParentheses, labelOf, locationOf, onRow } from "./wording";

const duplicatesIn = ({ findingOf }: CheckedCell): RowPair[] => findingOf(repeatedResults).duplicateIds;

/** The file of the first duplicate id, which may have a column that tells the two rows apart. */
export function duplicateIdFile({ cells, dataset: { files } }: ProblemContext): string | undefined {
  const first = cells.find((checked) => duplicatesIn(checked).length > 0);
  return first && files[first.cell.files.at(duplicatesIn(first)[0].row)].name;
}

export const duplicateReplicate: Check = {
  problems(context) {
    const first = context.cells.find((checked) => duplicatesIn(checked).length > 0);
    if (!first) return [];
    const { cell } = first;
    const [{ row, earlier }] = duplicatesIn(first);
    const id = cell.ids?.at(row) ?? -1;
    const total = sum(context.cells, (checked) => duplicatesIn(checked).length);
    const advice = first.findingOf(repeatedResults).isRenumbered
      ? 'That is right for batches that each number from 1, and ignore: [duplicate-replicate] then silences this. If the batches differ in a setting, name it under "columns".'
      : 'Look for a replicate that was run again, or for a factor that is missing under "columns".';
    const message =
      `${id < 0 ? "This replicate" : `Replicate ${id}`} is also on ${locationOf(context, cell, earlier)}, with another result` +
      `${inParentheses(labelOf(context, first), `${plural(total, "row")} like this`)}. Both count. ${advice}`;
    return [onRow({ code: "duplicate-replicate", severity: "warning", message }, context, cell, row)];
  },
};
