// Splits a cell's rows by where they came from: by file, by row name, or by the name of a list's element.
import type { ResultFile } from "../../dataset/dataset";
import { nameCodesOf, NO_NAME, type NameColumn } from "../../dataset/pooled-names";
import { rowAt } from "../../dataset/row-list";
import { ROW_NAME_COLUMN } from "../../readers/batch";
import type { Groups } from "../../stats/group-differences";
import { memoized } from "../../task/memoized";
import type { CellContext } from "./check";

export type GroupSource =
  { kind: "file" } | { kind: "row name" | "label"; heading: string } | { kind: "list name"; object: string };

export interface RowGroups extends Groups {
  /** There are several sources when the groups are the combinations of theirs. */
  sources: GroupSource[];
  /** The name of the group of the row at this position. */
  nameAt(position: number): string;
}

/** Groups of one row tell nothing, so a split is of no use when most of its groups are such. */
const MIN_MEAN_GROUP_SIZE = 1.5;

/** Numbers the groups as they first appear, which does not depend on when the files were read. */
function groupsBy(size: number, keyAt: (position: number) => number): Groups | undefined {
  let start = 0;
  let lastKey = keyAt(0);
  while (start < size && keyAt(start) === lastKey) start++;
  if (start === size) return undefined;
  const indices = new Int32Array(size);
  const indexOfKey = new Map([[lastKey, 0]]);
  for (let position = start, index = 0; position < size; position++) {
    const key = keyAt(position);
    if (key !== lastKey) {
      index = indexOfKey.get((lastKey = key)) ?? indexOfKey.size;
      if (index === indexOfKey.size) indexOfKey.set(key, index);
      if (indexOfKey.size * MIN_MEAN_GROUP_SIZE > size) return undefined;
    }
    indices[position] = index;
  }
  return { indices, count: indexOfKey.size };
}

/** The name columns of all the files. Every cell asks, so the answer is cached. */
const nameColumnsOf = memoized((files: readonly ResultFile[]): NameColumn[] => [
  ...new Set(files.toSorted((a, b) => a.rank - b.rank).flatMap(({ names }) => [...(names?.keys() ?? [])])),
]);

/** Each way to split these rows into two groups or more. */
export function rowGroupsOf({ cell, rows, files }: CellContext): RowGroups[] {
  if (rows.size === 0) return [];
  const fileAt = (position: number): ResultFile => files[cell.files.at(rowAt(rows, position))];
  // A file's unfinished last line has an entry of its own in `files`, with the same rank.
  const byFile = files.length > 1 && groupsBy(rows.size, (position) => fileAt(position).rank);
  const splits: RowGroups[] = byFile
    ? [{ ...byFile, sources: [{ kind: "file" }], nameAt: (position) => fileAt(position).name }]
    : [];
  for (const column of nameColumnsOf(files)) {
    const { object, dictionary } = column;
    const codes = nameCodesOf(cell, files, column);
    const codeAt = (position: number): number => codes[rowAt(rows, position)];
    const nameAt = (position: number): string =>
      codeAt(position) === NO_NAME ? "" : dictionary.levelOf(codeAt(position)).label;
    const groups = groupsBy(rows.size, codeAt);
    const source: GroupSource =
      object === undefined
        ? { kind: column.heading === ROW_NAME_COLUMN ? "row name" : "label", heading: column.heading }
        : { kind: "list name", object };
    if (groups) splits.push({ ...groups, sources: [source], nameAt });
  }
  return splits;
}

/** The combinations of the splits' groups. A split that would leave mostly single rows is passed over. */
export function finestGroups(splits: readonly RowGroups[]): RowGroups {
  return splits.reduce((a, b) => {
    const groups = groupsBy(a.indices.length, (position) => a.indices[position] * b.count + b.indices[position]);
    if (!groups || groups.count === a.count) return a;
    const nameAt = (position: number): string => `${a.nameAt(position)}/${b.nameAt(position)}`;
    return groups.count === b.count ? b : { ...groups, sources: [...a.sources, ...b.sources], nameAt };
  });
}
