import { mapOne, square, subtract } from "../stats/arithmetic";
import { Series, type Operation } from "../stats/series";
import { meanStatistic, proportionStatistic, type Statistic } from "../stats/statistic";
import type { BuiltInMeasure } from "./measure";
import type { Replicates } from "./replicates";
import { empiricalSe, relativePrecision, relativeSeError, rootMeanSquare, variance } from "./spread";

const RELATIVE_ERROR: Operation = {
  name: "relative error",
  kernel(out, { 0: error, 1: truth }) {
    // 0/0 would be NaN and so pass for a missing value, whose replicate is skipped.
    for (let i = 0; i < out.length; i++) out[i] = truth[i] === 0 ? Infinity : error[i] / truth[i];
  },
};

function relativeBias(replicates: Replicates): Statistic {
  const truth = replicates.get("truth");
  const ratios = Series.derive(RELATIVE_ERROR, [replicates.error, truth]);
  const statistic = meanStatistic(ratios);
  statistic.impossible = !Number.isFinite(ratios.mean) && truth.values.includes(0);
  return statistic;
}

function meanSquaredError({ error }: Replicates): Statistic {
  const statistic = meanStatistic(square(error));
  statistic.squared = [error];
  return statistic;
}

const PROPORTION_MCE = "√(C (1 − C) / R), C the value";

/**
 * The built-in measures, with the formulas that docs/measures.md lists. In them R counts the usable
 * replicates, e = estimate − truth, and s = sd(estimate).
 */
export const BUILT_IN_MEASURES: readonly BuiltInMeasure[] = [
  {
    name: "mean",
    description: "The average estimate.",
    unit: "number",
    prerequisites: ["estimate"],
    formulas: { value: "mean(estimate)", mce: "s / √R" },
    mceSource: "mean",
    isMean: true,
    statistic: ({ estimate }) => meanStatistic(estimate),
  },
  {
    name: "median",
    description: "The middle estimate.",
    unit: "number",
    prerequisites: ["estimate"],
    formulas: { value: "median(estimate)" },
    isOnRequest: true,
    statistic: ({ estimate }) => ({
      summaries: [{ kind: "quantile", x: estimate, probability: 0.5 }],
      combine: (values) => values[0],
    }),
  },
  {
    name: "bias",
    description: "How far the estimates are from the truth on average.",
    unit: "number",
    prerequisites: ["estimate", "truth"],
    formulas: { value: "mean(e)", mce: "sd(e) / √R" },
    mceSource: "simsum",
    isMean: true,
    nominal: "zero",
    statistic: ({ error }) => meanStatistic(error),
  },
  {
    name: "relative_bias",
    description: "The bias as a share of the truth. It does not exist where the truth is 0.",
    unit: "percent",
    prerequisites: ["estimate", "truth"],
    formulas: { value: "mean(e / truth)", mce: "sd(e / truth) / √R" },
    mceSource: "mean",
    isMean: true,
    nominal: "zero",
    statistic: relativeBias,
  },
  {
    name: "empirical_se",
    description: "The standard deviation of the estimates.",
    unit: "number",
    prerequisites: ["estimate"],
    formulas: { value: "s", mce: "s / √(2 (R − 1))" },
    mceSource: "simsum",
    hasRobustMce: true,
    statistic: empiricalSe,
  },
  {
    name: "variance",
    description: "The variance of the estimates.",
    unit: "number",
    prerequisites: ["estimate"],
    formulas: { value: "s²", mce: "s² √(2 / (R − 1))" },
    mceSource: "delta",
    hasRobustMce: true,
    statistic: variance,
  },
  {
    name: "mse",
    description: "The mean squared error: bias and variance in one figure.",
    unit: "number",
    prerequisites: ["estimate", "truth"],
    formulas: { value: "mean(e²)", mce: "sd(e²) / √R" },
    mceSource: "rsimsum",
    isMean: true,
    statistic: meanSquaredError,
  },
  {
    name: "rmse",
    description: "The root of the mean squared error, on the scale of the estimates.",
    unit: "number",
    prerequisites: ["estimate", "truth"],
    formulas: { value: "√mean(e²)", mce: "sd(e²) / (2 rmse √R)" },
    mceSource: "delta",
    statistic: ({ error }) => rootMeanSquare(error),
  },
  {
    name: "mae",
    description: "The mean absolute error, which a few large errors sway less than they do the rmse.",
    unit: "number",
    prerequisites: ["estimate", "truth"],
    formulas: { value: "mean(abs(e))", mce: "sd(abs(e)) / √R" },
    mceSource: "mean",
    isMean: true,
    isOnRequest: true,
    statistic: ({ error }) => meanStatistic(mapOne("abs", error, Math.abs)),
  },
  {
    name: "relative_precision",
    description: "The gain in precision over the reference method, on the replicates that both have.",
    unit: "percent",
    prerequisites: ["estimate", "method"],
    formulas: { value: "s_ref² / s² − 1", mce: "2 (s_ref² / s²) √((1 − ρ²) / (R − 1)), ρ the paired correlation" },
    mceSource: "simsum",
    hasRobustMce: true,
    againstReference: true,
    statistic: relativePrecision,
  },
  {
    name: "model_se",
    description: "The average model-based standard error, taken on the variance scale.",
    unit: "number",
    prerequisites: ["se"],
    formulas: { value: "m = √mean(se²)", mce: "√(var(se²) / (4 R m²))" },
    mceSource: "simsum",
    statistic: (replicates) => rootMeanSquare(replicates.get("se")),
  },
  {
    name: "relative_se_error",
    description: "How far the model-based standard error is from the empirical one.",
    unit: "percent",
    prerequisites: ["estimate", "se"],
    formulas: { value: "m / s − 1, m = √mean(se²)", mce: "(m / s) √(var(se²) / (4 R m⁴) + 1 / (2 (R − 1)))" },
    mceSource: "simsum",
    hasRobustMce: true,
    nominal: "zero",
    statistic: relativeSeError,
  },
  {
    name: "coverage",
    description: "The share of intervals that hold the truth.",
    unit: "percent",
    prerequisites: ["interval", "truth"],
    formulas: { value: "mean(lower ≤ truth ≤ upper)", mce: PROPORTION_MCE },
    mceSource: "simsum",
    isMean: true,
    isProportion: true,
    nominal: "level",
    statistic: (replicates) => proportionStatistic(replicates.covers(replicates.get("truth"))),
  },
  {
    name: "bias_eliminated_coverage",
    description: "The share of intervals that hold the average estimate: coverage without the effect of bias.",
    unit: "percent",
    prerequisites: ["interval", "estimate"],
    formulas: { value: "mean(lower ≤ mean(estimate) ≤ upper)", mce: PROPORTION_MCE },
    mceSource: "rsimsum",
    isProportion: true,
    nominal: "level",
    statistic: (replicates) =>
      proportionStatistic(replicates.covers(replicates.seriesCache.constant(replicates.estimate.mean))),
  },
  {
    name: "ci_width",
    description: "The average width of the intervals.",
    unit: "number",
    prerequisites: ["two-sided interval"],
    formulas: { value: "mean(upper − lower)", mce: "sd(upper − lower) / √R" },
    mceSource: "mean",
    isMean: true,
    statistic: ({ interval }) => meanStatistic(subtract(interval.upper, interval.lower)),
  },
  {
    name: "power",
    description: "The share of tests that reject the null value. Where that is the truth, it is the type I error.",
    unit: "percent",
    prerequisites: ["test"],
    formulas: { value: "mean(p ≤ 1 − level), or mean(null_value outside the interval)", mce: PROPORTION_MCE },
    mceSource: "simsum",
    isMean: true,
    isProportion: true,
    nominal: "size",
    statistic: ({ rejects }) => proportionStatistic(rejects),
  },
  {
    name: "failure_rate",
    description: "The share of replicates that failed.",
    unit: "percent",
    prerequisites: ["outcome"],
    formulas: { value: "failed / present", mce: PROPORTION_MCE },
    mceSource: "proportion",
    isProportion: true,
    countsFailures: true,
    statistic: (replicates) => proportionStatistic(replicates.get("failed")),
  },
];
