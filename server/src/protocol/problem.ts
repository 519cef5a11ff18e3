import type { FigureDefinition } from "./figures/definition";
import type { ReadOptions } from "./read-options";
import type { Cell, MceMethod } from "./result";

/** Lines and columns count from 1. */
export interface Position {
  line: number;
  column: number;
}

/** A stretch of text; `end` is just past its last character. */
export interface Span {
  start: Position;
  end: Position;
}

export const PROBLEM_CODES = [
  "invalid-spec",
  "unknown-column",
  "unreadable-file",
  "limit",
  "cancelled",
  "no-results",
  "outside-design",
  "gap",
  "too-few-replicates",
  "planned-too-small",
  "unclear-plan",
  "suspicious-target",
  "bad-row",
  "not-yet-run",
  "suspicious-zeros",
  "failed-replicates",
  "missing-values",
  "p-equals-alpha",
  "duplicate-replicate",
  "mixed-cell",
  "repeated-results",
  "outlier",
  "unreliable-mce",
  "dependent-replicates",
  "off-nominal",
] as const;

export type ProblemCode = (typeof PROBLEM_CODES)[number];
export type Severity = "error" | "warning" | "information";

/** Every role that a column can have, in the order in which a spec usually gives them. */
export const COLUMN_ROLES = [
  "replicate",
  "cluster",
  "scenario",
  "estimand",
  "method",
  "estimate",
  "se",
  "df",
  "lower",
  "upper",
  "p",
  "converged",
  "truth",
] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];
/** The roles that say which row is which, rather than what it found. */
export const FACTOR_ROLES: readonly ColumnRole[] = ["replicate", "cluster", "scenario", "estimand", "method"];
/** The roles that take any number of columns. */
export const LIST_ROLES: readonly ColumnRole[] = ["replicate", "cluster", "scenario", "method"];

/** Leaves a column with just these roles. `column` is its name as the spec writes it, or a pattern such as `b_{method}`. */
export interface RoleChange {
  kind: "role";
  column: string;
  roles: ColumnRole[];
}

/** Sets `design` to just these scenarios. Each has a level of each of the `columns`, in their order. */
export interface DesignChange {
  kind: "design";
  columns: string[];
  scenarios: string[][];
}

/** Writes an entry of `figures`, in place of any that has its name. */
export interface FigureChange {
  kind: "figure";
  name: string;
  figure: FigureDefinition;
}

/** A change to a spec, described by its meaning and not by its text. `spec/edit.ts` turns it into text edits. */
export type SpecChange =
  | { kind: "replace"; span: Span; text: string }
  | RoleChange
  | DesignChange
  | FigureChange
  | { kind: "replicates"; replicates: number }
  /** This sets the keys under `read` that it gives, and keeps the others. */
  | { kind: "read"; settings: Pick<ReadOptions, "object" | "dimensions" | "namesFrom" | "valuesFrom"> }
  /** This sets all the columns of a role and, where they are its placeholders, the `read.object` that makes them. */
  | { kind: "factor"; role: "scenario" | "estimand" | "method"; columns: string[]; object?: string }
  | { kind: "target"; measure: string; target: string }
  | { kind: "pairs"; measure: string; pairs: "all" | "reference" }
  | { kind: "resamples"; resamples: number }
  /** Without a `measure`, this sets the MCE method of every measure. */
  | { kind: "mce"; measure?: string; method: MceMethod };

export interface Fix {
  title: string;
  change: SpecChange;
}

/** The cell that a problem's message names, and the measure if it is about one. */
export interface ProblemSubject {
  cell: Cell;
  versus?: Cell | null;
  measure?: string;
}

/** Something to report to the user: a diagnostic in the editor, or a line of the command's output. */
export interface Problem {
  code: ProblemCode;
  severity: Severity;
  message: string;
  /**
   * The file's path, relative to the spec's folder and with forward slashes. It is absent for a problem in the spec.
   */
  file?: string;
  span: Span;
  subject?: ProblemSubject;
  fix?: Fix;
  /** Fixes that are less likely than `fix` to be the one that the user wants. */
  otherFixes?: Fix[];
}

/** LSP clients clip a column to the end of its line. */
const END_OF_LINE = 10_000;

export function wholeLine(line: number): Span {
  return { start: { line, column: 1 }, end: { line, column: END_OF_LINE } };
}

export function hasError(problems: readonly Problem[]): boolean {
  return problems.some((problem) => problem.severity === "error");
}
