import type { Problem } from "../protocol/problem";
import type { Level } from "../readers/values";
import type { JointIds } from "./joint-ids";
import type { Numbering } from "./numbering";
import type { NameColumn, NamesByCell } from "./pooled-names";
import type { CompactIntegers } from "./storage/compact-integers";
import type { Stretch } from "./stretches";

/** A problem that is placed on the spec's `results` key when it has no span of its own. */
export type FileProblem = Omit<Problem, "span"> & Partial<Pick<Problem, "span">>;

export interface ResultFile {
  /** Relative to the spec's folder. */
  name: string;
  /** The file's position among the study's files in natural order, where job-2 comes before job-10. */
  rank: number;
  /** Whether the file is plain text, so that an editor can show a row at its line. */
  hasLines: boolean;
  /** The text that each placeholder of the `results` pattern matched in its path. */
  captures?: ReadonlyMap<string, string>;
  /** The row names and list names that the spec does not tell apart, if the file has any. */
  names?: ReadonlyMap<NameColumn, NamesByCell>;
  /** What its rows' ids are made of, if `replicate` has several columns. */
  jointIds?: JointIds;
}

/** Where a cell stands in the design: its level of each factor. */
export interface CellLevels {
  /** The scenario columns, and last the estimand if there is one. */
  scenario: readonly Level[];
  method: readonly Level[];
  /** Each key is the `keyOfLevels` of some of the levels. This one is of them all. */
  key: string;
  scenarioKey: string;
  /** Identifies the scenario without its estimand. The cells that share this key come from the same runs. */
  settingKey: string;
  methodKey: string;
}

/**
 * One cell's rows by column, in the order in which they were read. `ids`, `clusters`, `files` and `lines` are shared
 * with the growing cell, so they may hold more than `size` rows.
 */
export interface CellRows extends CellLevels {
  size: number;
  /** This number changes whenever rows are removed. While it stays the same, rows are only added at the end. */
  generation: number;
  /** Each row's replicate id, if the spec has a `replicate` role. Ids that are not whole numbers get negative codes. */
  ids?: CompactIntegers;
  /** Each row's cluster, coded as ids are, if the spec has a `cluster` role. Files may each number them from 1. */
  clusters?: CompactIntegers;
  /** Each row's file, as an index into `Dataset.files`. */
  files: CompactIntegers;
  lines: CompactIntegers;
  /** Each row's flag: 1 if its replicate failed, and otherwise 0. */
  failed: Uint8Array;
  failedCount: number;
  /** Set when the method gives results but never an se. Its rows have not failed on that account. */
  lacksSe?: boolean;
  /** The roles and columns that the measures use, by the names in `StoragePlan.slots`. */
  values: ReadonlyMap<string, Float64Array>;
}

/** One level of a `share`. A row has the level if its value in the share's slot is `code`. */
export interface ShareLevel {
  level: Level;
  /** The code depends on the order in which the rows were read, so it must never be shown or sorted by. */
  code: number;
}

/** All that the result files held at one moment. It never changes. */
export interface Dataset {
  /** The cells, in the order in which they first appear in the files. */
  cells: readonly CellRows[];
  files: readonly ResultFile[];
  fileCount: number;
  rows: number;
  /** By each cell's key, the replicates that `where` filtered out for how they came out. Most studies have none. */
  filtered: ReadonlyMap<string, number>;
  /** The highest replicate id among the rows that `where` left out, or 0. */
  highestIdLeftOut: number;
  /** Stretches that hold every such id, in whichever cell. They may overlap. */
  idsLeftOut: readonly Stretch[];
  /** How a cell's replicates are numbered. */
  numberingOf: (cell: CellRows) => Numbering | undefined;
  /** By the slot of each `share`, the levels of the rows that have not failed, in natural order with `NA` last. */
  shareLevels: ReadonlyMap<string, readonly ShareLevel[]>;
  problems: readonly FileProblem[];
}
