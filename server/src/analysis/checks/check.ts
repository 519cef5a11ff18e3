// A check looks for one kind of trouble in a study and words its warning. `registry.ts` lists them all.
import type { CellRows, Dataset, FileProblem, ResultFile } from "../../dataset/dataset";
import type { RowList } from "../../dataset/row-list";
import type { Recommendation } from "../../protocol/recommendation";
import type { Cell, Factors } from "../../protocol/result";
import type { Measure, Study } from "../../spec/study";
import type { DetailedResult } from "../detailed-result";
import type { RowSelection } from "../estimate/row-selection";
import type { CheckObjection } from "../verdict/unsure";

/**
 * The order in which checks see a cell's rows. What a stage excludes is hidden from the later ones:
 * copies go first, then the replicates that the spec says to drop, and "usable rows" are what the measures use.
 * The last stage is for tests that assume independent rows. With `cluster` it sees one usable row of each cluster.
 */
export const STAGES = ["all rows", "without copies", "usable rows", "one row for each unit"] as const;

/** What a check is given to look at one cell. */
export interface CellContext {
  study: Study;
  cell: CellRows;
  /** The cell's rows that have neither failed nor been excluded by an earlier stage, in order. */
  rows: RowList;
  files: readonly ResultFile[];
  selection: RowSelection;
  findingOf: FindingLookup;
}

/** Gives what a check found in one cell. */
export type FindingLookup = <Finding>(check: RowCheck<Finding>) => Finding;

/** A cell with all that the checks found in it. */
export interface CheckedCell {
  cell: CellRows;
  levels: Cell;
  /** The replicates in the files, and the failed ones among them. Neither counts a copied row. */
  present: number;
  failed: number;
  /** Whether any `ObjectingCheck` found something. */
  isDoubted: boolean;
  findingOf: FindingLookup;
}

/** What a check is given to word its problems, once every result is known. */
export interface ProblemContext {
  study: Study;
  factors: Factors;
  dataset: Dataset;
  cells: readonly CheckedCell[];
  checks: { of(cell: CellRows): CheckedCell };
  byMeasure: ReadonlyMap<string, DetailedResult[]>;
  /** Every warning that asks for more replicates gives the whole study's figure, so that no two of them disagree. */
  recommendation: Recommendation | null;
}

export interface Check {
  problems(context: ProblemContext): FileProblem[];
}

/** A check that has to read the rows. Its findings are cached until a scenario's rows or settings change. */
export interface RowCheck<Finding> extends Check {
  stage: (typeof STAGES)[number];
  /** A finding names rows by their index in `CellRows`, which an append does not change. */
  inspect(context: CellContext): Finding;
  /** Marks the rows that the measures must leave out. */
  exclude?(finding: Finding, cell: CellRows, selection: RowSelection, study: Study): void;
}

/** A check whose findings can keep a result from being `met`, however small its MCE is. Most cells have none. */
export interface ObjectingCheck<Doubt> extends RowCheck<Doubt[]> {
  /** `doubts` are those of all the result's cells, and there is at least one. */
  object(doubts: Doubt[], measure: Measure, study: Study, cellCount: number): CheckObjection | undefined;
}
