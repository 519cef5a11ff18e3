// The types of a parsed spec. `parseSpec` makes a `Study`, and the layers above read nothing else of the spec.
import type { Alternative, BuiltInMeasure } from "../measures/measure";
import type { FigureDefinition } from "../protocol/figures/definition";
import type { ProblemCode, Span } from "../protocol/problem";
import type { ReadOptions } from "../protocol/read-options";
import type { MceMethod, Unit } from "../protocol/result";
import type { Expression } from "./expression/syntax";

/** A value with its location in the spec, at which problems with it are reported. */
export interface Located<T> {
  value: T;
  span: Span;
}

export const VALUE_ROLES = ["estimate", "se", "df", "lower", "upper", "p", "converged"] as const;
export type ValueRole = (typeof VALUE_ROLES)[number];

/** The roles that `of` can name. */
export const ROLES_IN_EXPRESSIONS = ["estimate", "se", "lower", "upper", "p", "truth"] as const;

/**
 * Where a role's values come from: a column's exact name, or else a row expression. Only a file's header can tell
 * which, so both readings are kept. The text, and the names in the expression, may hold `{method}` and `{estimand}`.
 */
export interface Source {
  text: string;
  span: Span;
  /** Absent when the text does not parse; `syntaxError` then says why. */
  expression?: Expression;
  syntaxError?: string;
}

export type RoleSource = { kind: "shared"; source: Source } | { kind: "by-estimand"; sources: Map<string, Source> };

export type Target =
  /** For a `half_width`, `size` is the half-width of the Monte Carlo interval at `level`. */
  { kind: "absolute" | "sd_fraction" | "relative"; size: number } | { kind: "half_width"; size: number; level: number };

export interface Comparison {
  kind: "difference" | "ratio";
  pairs: "all" | "reference";
}

/** One value, or one for each estimand by its name. */
export type NullValue = number | ReadonlyMap<string, number>;

export interface Measure {
  name: string;
  /** The location of the measure's name. A default measure has that of the `results` key. */
  span: Span;
  of:
    | { kind: "built-in"; measure: BuiltInMeasure }
    /** `builtIns` are the built-in measures that the expression names. */
    | { kind: "expression"; expression: Expression; builtIns: BuiltInMeasure[]; span: Span };
  unit: Unit;
  /** `text` is the target as written, on one line. */
  target?: Target & { text: string };
  /** The MCE method that is used, once defaults have been applied. */
  mce: MceMethod;
  compare?: Comparison;
  /** The scenario and estimand factors that the measure runs over, and that its results' cells lack. */
  across?: string[];
  /** Chooses among the rows that the study's `where` keeps. `text` is the condition as written. */
  where?: Located<Expression> & { text: string };
  /** Where these are absent, the study's hold. */
  level?: number;
  nullValue?: NullValue;
  alternative?: Alternative;
  /** What a failed replicate adds to a mean or proportion. Without it, the replicate is left out. */
  ifFailed?: number;
}

export interface OutlierRule {
  action: "keep" | "drop";
  /** An estimate is an outlier beyond this many robust SDs from its cell's median. */
  estimate: number;
  /** A standard error is an outlier beyond this multiple of the typical one in its cell. */
  se: number;
}

export interface ScriptReference {
  file: Located<string>;
  variable: Located<string>;
}

/** The scenarios that a study should have. */
export interface Design {
  /** The location of the `design` key. */
  span: Span;
  /** The path of the table that holds the scenarios. They are then empty until `DesignTable` has read it. */
  table?: Located<string>;
  /** Each has a level for each scenario column, in the order of `Study.scenario`. Grids that overlap repeat some. */
  scenarios: string[][];
}

/** The names that figures and tables show in place of those that the files and the spec use. */
export interface Labels {
  factors: ReadonlyMap<string, string>;
  /** By factor, and then by level. */
  levels: ReadonlyMap<string, ReadonlyMap<string, string>>;
  measures: ReadonlyMap<string, string>;
}

/** A valid spec with its defaults filled in. Names and levels are text as written. */
export interface Study {
  title: string;
  results: Located<string>[];
  /** The location of the `results` key, where problems that concern the files as a whole are reported. */
  resultsSpan: Span;
  read: ReadOptions;
  /** The location of the `read` key, where problems with a file's shape are reported. */
  readSpan?: Span;

  replicate: Located<string>[];
  /** The columns of the outer draw in a two-level simulation. */
  cluster: Located<string>[];
  scenario: Located<string>[];
  /** The factors' columns in a long layout. Absent or empty when placeholders in the roles give the levels. */
  estimand?: Located<string>;
  method: Located<string>[];
  roles: Partial<Record<ValueRole, Source>>;
  truth?: RoleSource;

  /** Each method has one level for each method column, or a single level when `{method}` gives the levels. */
  methods?: Located<string[]>[];
  estimands?: Located<string>[];
  reference?: Located<string[]>;
  where?: Located<Expression>;
  design?: Design;

  level: number;
  nullValue: NullValue;
  /** The location of the `null_value` key. */
  nullValueSpan?: Span;
  /** The planned R. The span locates the number in the spec, or in `file` when the number comes from the script. */
  replicates?: Located<number> & { file?: string };
  script?: ScriptReference;
  minReplicates: number;
  failures: "drop" | "drop_for_all_methods";
  outliers: OutlierRule;
  bootstrap: { resamples: number; seed: number };
  /** Where the spec has the settings that a `limit` error may blame. `bootstrapMce` is a top-level `mce: bootstrap`. */
  keySpans: { measures?: Span; resamples?: Span; bootstrapMce?: Span };
  ignore: ProblemCode[];
  measures: Measure[];
  labels: Labels;
  /** By their names, in the spec's order. */
  figures: ReadonlyMap<string, Located<FigureDefinition>>;
}
