// Every key of a spec, with its kind, default and description. The parser, completion and hovers all read these tables.
import { formatCount } from "../format/numbers";
import { LIMITS } from "../protocol/limits";
import { ALTERNATIVES } from "../measures/measure";
import { PROBLEM_CODES, type ProblemCode } from "../protocol/problem";
import { ENCODINGS } from "../protocol/read-options";
import { MCE_METHODS } from "../protocol/result";
import { FIGURE_KEYS, LABEL_KEYS } from "./figure-schema";

export const SPEC_VERSION = 1;

/** What a key takes. `values.ts` has a reader for each kind. */
export type ValueKind =
  | "text"
  /** One text or a list of them. */
  | "texts"
  | "paths"
  | "column"
  | "columns"
  /** A list of methods, each one level or a list of levels. */
  | "methods"
  | "character"
  | "number"
  /** A value above 0, written as a number or a percentage. */
  | "size"
  /** A value between 0 and 1, written as a number or a percentage. */
  | "level"
  /** A whole number, no less than the key's `min`. */
  | "count"
  /** A length on paper with its unit, no less than the key's `min` in millimetres. */
  | "length"
  /** A value from 0 to below 1, written as a number or a percentage. */
  | "centile"
  | "flag"
  /** The name of one of the study's measures, of a factor, of some factors, or of some of a factor's levels. */
  | "measure"
  | "factor"
  | "factors"
  | "levels"
  | "choice"
  | "choices"
  | "expression"
  /** A column, a pattern or a row expression. */
  | "source"
  /** A source, or a list of columns. */
  | "estimate"
  /** A source, or a map from estimand to source. */
  | "truth"
  /** A number, or a map from estimand to number. */
  | "nullValue"
  /** A map from scenario column to levels, a list of such maps, or a path. */
  | "design"
  /** A size, or a map with the key's `keys`. */
  | "target"
  /** A map with the key's `keys`. */
  | "map"
  /** A map from the key's `names` to values as its `each` says. */
  | "named"
  /** A map from the author's own names to maps with the key's `keys`. */
  | "measures";

export interface KeySchema {
  kind: ValueKind;
  description: string;
  default?: string | number;
  choices?: readonly string[];
  /** What a message calls one of the choices. */
  noun?: string;
  min?: number;
  keys?: KeySchemas;
  names?: "figure" | "factor" | "level" | "measure";
  each?: KeySchema;
  /** The key of a map that a bare value stands for. */
  shorthand?: string;
}

export type KeySchemas = Readonly<Record<string, KeySchema>>;

/** `ignore` cannot silence the errors, or the warning that there are too few replicates. */
const RESULTS_LIMIT = `A study may have ${formatCount(LIMITS.results)} results, one for each measure in each cell or pair.`;

export const NEVER_IGNORED: readonly ProblemCode[] = [
  "invalid-spec",
  "unknown-column",
  "unreadable-file",
  "cancelled",
  "limit",
  "too-few-replicates",
];

const MCE = { kind: "choice", choices: MCE_METHODS, noun: "MCE method" } as const;

export const READ_KEYS = {
  separator: { kind: "character", description: "The character between fields, or `tab` or `space`." },
  decimal: { kind: "choice", choices: [".", ","], noun: "decimal mark", description: "The decimal mark." },
  encoding: { kind: "choice", choices: ENCODINGS, noun: "encoding", description: "The encoding of text files." },
  missing: { kind: "texts", description: "More spellings of a missing value." },
  header: { kind: "texts", description: "Column names, for files that have none." },
  object: {
    kind: "text",
    description: "A path to the results within a file, such as `res/{method}`. `{name}` in it becomes a column.",
  },
  dimensions: { kind: "texts", description: "A name for each axis of an array. Its numbers are the column `value`." },
  names_from: { kind: "text", description: "The placeholder, dimension or column whose levels become columns." },
  values_from: { kind: "text", default: "value", description: "The column that fills the columns of `names_from`." },
} as const satisfies KeySchemas;

/** The keys under `read` that say how a tree of lists and arrays becomes a table. */
export const SHAPE_KEYS: readonly string[] = ["object", "dimensions", "names_from", "values_from"];

export const COLUMN_KEYS = {
  replicate: { kind: "columns", description: "The columns that name the simulated data set. They pair the methods." },
  cluster: { kind: "columns", description: "The columns of the outer draw in a two-level simulation. R counts these." },
  scenario: { kind: "columns", description: "The columns that say how the data were generated." },
  estimand: { kind: "column", description: "The column that says what was estimated." },
  method: { kind: "columns", description: "The columns that say how the data were analysed." },
  estimate: { kind: "estimate", description: "The point estimate. A list names one column for each method." },
  se: { kind: "source", description: "The estimate's model-based standard error." },
  df: { kind: "source", description: "Degrees of freedom. With them, intervals and tests use t and not the normal." },
  lower: { kind: "source", description: "The interval's lower limit, in place of one from `estimate` and `se`." },
  upper: { kind: "source", description: "The interval's upper limit, in place of one from `estimate` and `se`." },
  p: { kind: "source", description: "The p-value that decides `power`." },
  converged: { kind: "source", description: "True where the fit succeeded. Other replicates count as failed." },
} as const satisfies KeySchemas;

export const TARGET_KEYS = {
  half_width: { kind: "size", description: "The half-width of a Monte Carlo interval for the measure." },
  level: { kind: "level", default: 0.95, description: "The level of the interval that `half_width` is of." },
  sd_fraction: { kind: "size", description: "The MCE as a share of the estimates' standard deviation." },
  relative: { kind: "size", description: "The MCE as a share of the measure's absolute value." },
} as const satisfies KeySchemas;

export const MEASURE_KEYS = {
  of: { kind: "expression", description: "A built-in measure or an expression. By default, the measure's name." },
  target: { kind: "target", keys: TARGET_KEYS, description: "The largest Monte Carlo error that will do." },
  mce: { ...MCE, description: "How this measure's Monte Carlo error is estimated." },
  compare: {
    kind: "choice",
    choices: ["difference", "ratio"],
    noun: "comparison",
    description: "Sets methods against each other, within a scenario and estimand.",
  },
  pairs: {
    kind: "choice",
    choices: ["all", "reference"],
    noun: "pairing",
    default: "all",
    description: `Compares each method with every later one, or each with the reference. ${RESULTS_LIMIT}`,
  },
  across: {
    kind: "columns",
    description: "The scenario or estimand factors to average over, or for `any` or `sum` to run over.",
  },
  where: { kind: "expression", description: "A row expression. This measure uses only the rows for which it holds." },
  level: { kind: "level", description: "The level of this measure's intervals and tests. By default, the study's." },
  null_value: { kind: "nullValue", description: "The value that this measure tests against. By default, the study's." },
  alternative: {
    kind: "choice",
    choices: ALTERNATIVES,
    noun: "alternative",
    default: "two-sided",
    description: "The side of the tests and intervals that are made from `estimate` and `se`.",
  },
  if_failed: {
    kind: "number",
    description: "What a failed replicate adds to a mean or proportion. By default it is left out.",
  },
} as const satisfies KeySchemas;

export const OUTLIER_KEYS = {
  action: {
    kind: "choice",
    choices: ["keep", "drop"],
    noun: "action",
    default: "keep",
    description: "Whether outliers stay in the measures.",
  },
  estimate: { kind: "size", default: 10, description: "How many robust SDs from its cell's median is too far." },
  se: { kind: "size", default: 100, description: "How many times the cell's sound standard errors is too large." },
} as const satisfies KeySchemas;

export const BOOTSTRAP_KEYS = {
  resamples: {
    kind: "count",
    min: 2,
    default: 1000,
    description: `How many resamples the bootstrap draws: at most ${formatCount(LIMITS.resamples)}, and at most ${formatCount(LIMITS.draws)} rows drawn over all results.`,
  },
  seed: { kind: "count", min: 0, default: 1, description: "The same files and seed give the same output." },
} as const satisfies KeySchemas;

export const SCRIPT_KEYS = {
  file: { kind: "text", description: "The path of the simulation's script. It is read as text, and never run." },
  variable: { kind: "text", description: "The variable to which the script assigns the number of replicates." },
} as const satisfies KeySchemas;

/** Every key of a spec. */
export const SPEC_KEYS = {
  version: { kind: "count", min: 1, default: SPEC_VERSION, description: "The version of the spec format." },
  title: { kind: "text", description: "The study's name in views and reports. By default, the file's name." },
  results: { kind: "paths", description: "Paths or globs of the result files. `{name}` in one becomes a column." },
  read: {
    kind: "map",
    keys: READ_KEYS,
    description: "How to find the results in the files, and to read text where detection gets it wrong.",
  },
  columns: { kind: "map", keys: COLUMN_KEYS, description: "Which column plays which role." },
  design: {
    kind: "design",
    description: "The scenarios that there should be: each column's levels, a list of such grids, or a table's path.",
  },
  methods: { kind: "methods", description: "The methods to include, in order. By default, all." },
  estimands: { kind: "texts", description: "The estimands to include, in order. By default, all." },
  where: { kind: "expression", description: "A row expression. Only rows for which it holds are used." },
  truth: { kind: "truth", description: "The true value: a number, column or expression, or one for each estimand." },
  level: { kind: "level", default: 0.95, description: "The level of the intervals and tests under study." },
  null_value: {
    kind: "nullValue",
    default: 0,
    description: "The value that `power` tests against, or one for each estimand.",
  },
  reference: { kind: "texts", description: "The method that others are compared with. By default, the first." },
  replicates: { kind: "count", min: 1, description: "How many replicates you plan to run for each scenario." },
  script: { kind: "map", keys: SCRIPT_KEYS, description: "Where your own code sets the planned number of replicates." },
  min_replicates: { kind: "count", min: 1, default: 100, description: "With fewer, no target counts as met." },
  failures: {
    kind: "choice",
    choices: ["drop", "drop_for_all_methods"],
    noun: "rule for failures",
    default: "drop",
    description: "Whether a failed replicate is left out for its own method or for all.",
  },
  outliers: { kind: "map", keys: OUTLIER_KEYS, shorthand: "action", description: "What to do with extreme results." },
  mce: { ...MCE, description: "How Monte Carlo error is estimated, for every measure that has this method." },
  bootstrap: { kind: "map", keys: BOOTSTRAP_KEYS, description: "The bootstrap's settings." },
  ignore: {
    kind: "choices",
    choices: PROBLEM_CODES.filter((code) => !NEVER_IGNORED.includes(code)),
    noun: "problem code",
    description: "The codes of warnings that are not to be shown.",
  },
  measures: {
    kind: "measures",
    keys: MEASURE_KEYS,
    description: `What to measure, and how precisely. ${RESULTS_LIMIT}`,
  },
  figures: {
    kind: "named",
    names: "figure",
    each: { kind: "map", keys: FIGURE_KEYS, description: "A figure, which `simlens plot` makes by this name." },
    description: "The figures that `simlens plot` makes and the HTML report shows, each under a name of your own.",
  },
  labels: { kind: "map", keys: LABEL_KEYS, description: "The names that figures and tables show." },
} as const satisfies KeySchemas;
