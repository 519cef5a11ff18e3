// Finds estimates and standard errors that lie so far from the rest of their cell that the fit probably went wrong.
import { greatest } from "d3-array";
import type { FileProblem } from "../../dataset/dataset";
import { rowAt } from "../../dataset/row-list";
import { formatCount, formatNumber, formatTimes, plural } from "../../format/numbers";
import type { OutlierRule } from "../../spec/study";
import { approximateQuantiles, extremesOf } from "../../stats/column-summaries";
import { quantileOf } from "../../stats/quantile";
import { IQR_IN_SDS, pileRadiusOf, robustSdsOf } from "../../stats/robust-sd";
import { RowStatus } from "../estimate/row-selection";
import type { CheckedCell, ProblemContext, RowCheck } from "./check";
import { errorsOrEstimates, storedValues } from "./values";
import { inParentheses, labelOf, onRow, shareOfCells, subjectOf } from "./wording";

export interface Outlier {
  row: number;
  role: "estimate" | "se";
  /** For an estimate, its robust SDs from the median. For an se, how many times the typical one it is. */
  distance: number;
}

/** An outlier by its position among the values that were looked at. */
type OutlyingValue = Omit<Outlier, "row"> & { position: number };

/** With fewer replicates, the quartiles are too unsteady to measure by. */
const MIN_REPLICATES = 20;
/** Exact quartiles are worked out only if, by rough ones, some value comes within this share of the threshold. */
const PRESCREEN_SHARE = 0.6;
/** A sound se is not many times the range of the estimates. */
const MAX_SE_IN_RANGES = 5;
const MAX_OUTLIERS_SHOWN = 10;

/**
 * The typical se of the fits that worked. The median would not do, since under separation most fits can be broken.
 * So an se is left out when it is over 5 times the estimates' 10% to 90% range and 10 times the smallest se.
 */
function typicalSe(ses: Float64Array, estimates: Float64Array | undefined): number {
  const positive = ses.filter((se) => se > 0);
  if (!estimates) return quantileOf(positive, 0.5);
  const range = quantileOf(estimates, 0.9) - quantileOf(estimates, 0.1);
  const maxSe = Math.max(MAX_SE_IN_RANGES * range, 10 * extremesOf(positive)[0]);
  const plausible = positive.filter((se) => se <= maxSe);
  return quantileOf(plausible, 0.5);
}

/** The median se of the sound fits that lie off a pile, or 0. Fits at a boundary can have an se of nearly 0. */
function typicalSeOffPile(ses: Float64Array, estimates: Float64Array): number {
  const median = quantileOf(estimates, 0.5);
  const radius = pileRadiusOf(estimates, median);
  if (radius === undefined) return 0;
  const distances = estimates.map((estimate) => Math.abs(estimate - median));
  const maxSe = MAX_SE_IN_RANGES * extremesOf(distances)[1];
  const plausible = ses.filter((se, i) => distances[i] > radius && se <= maxSe);
  return quantileOf(plausible, 0.5) || 0;
}

function distancesOver(distances: Float64Array, threshold: number, role: Outlier["role"]): OutlyingValue[] {
  const outlying: OutlyingValue[] = [];
  distances.forEach((distance, position) => {
    if (distance > threshold) outlying.push({ position, role, distance });
  });
  return outlying;
}

function outlyingSes(ses: Float64Array, estimates: Float64Array | undefined, maxRatio: number): OutlyingValue[] {
  const [min, max] = extremesOf(ses);
  if (max <= maxRatio * min) return [];
  const typical = Math.max(typicalSe(ses, estimates), estimates ? typicalSeOffPile(ses, estimates) : 0);
  const ratios = ses.map((se) => se / typical);
  return distancesOver(ratios, maxRatio, "se");
}

/** The estimates that are over `maxSds` robust SDs from the median of the `reference` estimates. */
function outlyingEstimates(estimates: Float64Array, reference: Float64Array, maxSds: number): OutlyingValue[] {
  const [min, max] = extremesOf(estimates);
  const [roughLower, roughMedian, roughUpper] = approximateQuantiles(reference, [0.25, 0.5, 0.75]);
  const farthest = Math.max(max - roughMedian, roughMedian - min);
  if (farthest < (PRESCREEN_SHARE * maxSds * (roughUpper - roughLower)) / IQR_IN_SDS) return [];

  const [low, lower, median, upper, high] = [0.1, 0.25, 0.5, 0.75, 0.9].map((p) => quantileOf(reference, p));
  // Where most estimates are one value, as at a boundary, that does not make the others outliers.
  if (upper - lower <= 1e-3 * (high - low)) return [];
  // A robust SD is never under IQR / 1.349, so most cells are spared the sort that it needs.
  if (Math.max(max - median, median - min) <= (maxSds * (upper - lower)) / IQR_IN_SDS) return [];
  const { below, above } = robustSdsOf(reference, median, upper - lower);
  const sds = estimates.map((estimate) => Math.abs(estimate - median) / (estimate < median ? below : above));
  return distancesOver(sds, maxSds, "estimate");
}

/** Names each replicate at most once. Estimates are measured against those of the fits whose se is no outlier. */
function findOutlyingValues(
  estimates: Float64Array | undefined,
  ses: Float64Array | undefined,
  rule: OutlierRule,
): OutlyingValue[] {
  if (((estimates ?? ses)?.length ?? 0) < MIN_REPLICATES) return [];
  const bySe = ses ? outlyingSes(ses, estimates, rule.se) : [];
  const broken = new Set(bySe.map(({ position }) => position));
  const reference = broken.size === 0 ? estimates : estimates?.filter((_, position) => !broken.has(position));
  if (!estimates || !reference || reference.length < MIN_REPLICATES) return bySe;
  const byEstimate = outlyingEstimates(estimates, reference, rule.estimate);
  return [...bySe, ...byEstimate.filter(({ position }) => !broken.has(position))];
}

/** Sorts outliers by how many times their threshold they are, the farthest first. */
export function farthestFirst(rule: OutlierRule): (a: Outlier, b: Outlier) => number {
  return (a, b) => b.distance / rule[b.role] - a.distance / rule[a.role];
}

function outlierProblem({ study }: ProblemContext, checked: CheckedCell, message: string): FileProblem {
  const severity = study.outliers.action === "drop" ? "information" : "warning";
  return { code: "outlier", severity, message, subject: subjectOf(checked) };
}

function problemOnRow(context: ProblemContext, checked: CheckedCell, { row, role, distance }: Outlier): FileProblem {
  const value = formatNumber(checked.cell.values.get(role)?.[row] ?? null);
  const howFar =
    role === "se"
      ? `${formatTimes(distance)} the sound ones in its cell`
      : `${formatNumber(distance, "number", 2)} robust SDs from its cell's median`;
  const advice =
    context.study.outliers.action === "drop"
      ? "It is left out."
      : "It still counts: check the fit, or leave such replicates out with outliers: drop.";
  const message = `The ${role} ${value} is ${howFar}${inParentheses(labelOf(context, checked))}. ${advice}`;
  return onRow(outlierProblem(context, checked, message), context, checked.cell, row);
}

function summaryProblems(context: ProblemContext, total: number): FileProblem[] {
  const countIn = ({ findingOf }: CheckedCell): number => findingOf(outlier).length;
  const affected = context.cells.filter((checked) => countIn(checked) > 0);
  const worst = greatest(affected, (checked) => countIn(checked) / checked.present);
  if (!worst) return [];
  const message =
    `${plural(total, "replicate")} are outliers, up to ${formatCount(countIn(worst))} of ${formatCount(worst.present)} in a cell` +
    `${inParentheses(labelOf(context, worst), shareOfCells(affected.length, context.cells.length, "affected"))}. Only the worst are shown.`;
  return [outlierProblem(context, worst, message)];
}

export const outlier: RowCheck<Outlier[]> = {
  stage: "without copies",

  inspect: ({ study, cell, rows }) =>
    findOutlyingValues(errorsOrEstimates(cell, rows), storedValues(cell, "se", rows), study.outliers).map(
      ({ position, role, distance }) => ({ row: rowAt(rows, position), role, distance }),
    ),

  exclude(outliers, cell, selection, study) {
    if (study.outliers.action !== "drop") return;
    for (const { row } of outliers) selection.exclude(cell, row, RowStatus.Dropped);
  },

  problems(context) {
    const all = context.cells.flatMap((checked) => checked.findingOf(outlier).map((found) => ({ ...found, checked })));
    const shown = all
      .sort(farthestFirst(context.study.outliers))
      .slice(0, MAX_OUTLIERS_SHOWN)
      // The outliers of a binary file cannot be shown on their rows, and would all pile up on one line of the spec.
      .filter(({ checked, row }, i) => i === 0 || context.dataset.files[checked.cell.files.at(row)].hasLines)
      .map((found) => problemOnRow(context, found.checked, found));
    return shown.length === all.length ? shown : [...shown, ...summaryProblems(context, all.length)];
  },
};
