// How reports and figures name each measure, in sentences and in headings.
import type { CellRows } from "../dataset/dataset";
import { formatNumber } from "../format/numbers";
import type { Result } from "../protocol/result";
import type { Measure } from "../spec/study";
import { memoized } from "../task/memoized";
import type { Analysis } from "./analysis";
import { nominalOf } from "./nominal";

/** The names of the built-in measures for which replacing underscores with spaces is not enough. */
const READABLE_NAMES = new Map([
  ["empirical_se", "empirical SE"],
  ["mse", "mean squared error"],
  ["rmse", "root mean squared error"],
  ["relative_precision", "relative gain in precision"],
  ["model_se", "model-based SE"],
  ["relative_se_error", "relative error in model-based SE"],
  ["bias_eliminated_coverage", "bias-eliminated coverage"],
  ["ci_width", "interval width"],
]);

const TYPE_I_ERROR = "type I error";

type NameContext = Pick<Analysis, "study" | "dataset">;

/** Names the `power` measure, which is the type I error in cells whose truth is the null value. */
function findRejectionName(analysis: NameContext, measure: Measure): string {
  const plain = { ...measure, compare: undefined, across: undefined, where: undefined, ifFailed: undefined };
  const { study, dataset } = analysis;
  const isNull = (cell: CellRows): boolean => nominalOf(analysis, plain, cell) !== null;
  // Without estimands or a column of truths, all the cells are alike.
  const isAlikeThroughout =
    study.truth?.kind !== "by-estimand" &&
    !dataset.cells.at(0)?.values.has("truth") &&
    typeof (measure.nullValue ?? study.nullValue) === "number";
  const cells = isAlikeThroughout ? dataset.cells.slice(0, 1) : dataset.cells;
  if (cells.every(isNull)) return TYPE_I_ERROR;
  return cells.some(isNull) || !study.truth ? "rejection rate" : "power";
}

/** The name takes a look at every cell, and each table of a report asks for it. */
const rejectionNames = memoized((analysis: NameContext) =>
  memoized((measure: Measure) => findRejectionName(analysis, measure)),
);

const hasCustomName = ({ name, of }: Measure): boolean => of.kind !== "built-in" || of.measure.name !== name;

/** Names a measure within a sentence. A name that the author chose is kept. */
export function nameOf(analysis: NameContext, measure: Measure): string {
  const { name, compare, across } = measure;
  const label = analysis.study.labels.measures.get(name);
  if (label !== undefined || hasCustomName(measure)) return label ?? name;
  const readable =
    name === "power" ? rejectionNames(analysis)(measure) : (READABLE_NAMES.get(name) ?? name.replaceAll("_", " "));
  const averaged = across ? `average ${readable}` : readable;
  return compare ? `${compare.kind === "ratio" ? "ratio of" : "difference in"} ${averaged}` : averaged;
}

/** Names a measure in a message beside the spec. That is by its key, unless `power` would misname a type I error. */
export function nameWithKey(analysis: NameContext, measure: Measure): string {
  const isMisnamed =
    !hasCustomName(measure) && measure.name === "power" && rejectionNames(analysis)(measure) === TYPE_I_ERROR;
  return isMisnamed ? `${TYPE_I_ERROR} (${measure.name})` : measure.name;
}

/** The `nameWithKey` of a result's measure. */
export function measureNameOf(analysis: NameContext, result: Result): string {
  const measure = analysis.study.measures.find(({ name }) => name === result.measure);
  return measure ? nameWithKey(analysis, measure) : result.measure;
}

/** Names a measure in a heading, with its unit: "Coverage of 95% intervals (%)". */
export function titleOf(analysis: Analysis, measure: Measure): string {
  const name = nameOf(analysis, measure);
  const unit = measure.unit !== "percent" ? "" : measure.compare ? " (percentage points)" : " (%)";
  if (analysis.study.labels.measures.has(measure.name) || hasCustomName(measure)) return name + unit;
  const level =
    measure.name === "coverage"
      ? ` of ${formatNumber(measure.level ?? analysis.study.level, "percent", 6)} intervals`
      : "";
  // A bare "Bias" would be read as that of every replicate.
  const condition = measure.where ? ` where ${measure.where.text}` : "";
  return name[0].toUpperCase() + name.slice(1) + level + condition + unit;
}
