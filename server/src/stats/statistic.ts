import { proportionMce } from "./proportion";
import { quantileOf } from "./quantile";
import { medianAbsoluteDeviation, rankedOnce, trimmedMean } from "./ranked";
import type { Series } from "./series";
import type { OverUnits } from "./units";

/** A summary of one or two series. Resampling knows how to redo each kind cheaply. */
export type Summary =
  | { kind: "mean"; x: Series }
  | { kind: "variance"; x: Series }
  | { kind: "covariance"; x: Series; y: Series }
  | { kind: "correlation"; x: Series; y: Series }
  | { kind: "quantile"; x: Series; probability: number }
  | { kind: "trimmed mean"; x: Series; trim: number }
  | { kind: "mad"; x: Series };

/** Any measure, built in or not, as a function of summaries of the same replicates. */
export interface Statistic {
  summaries: Summary[];
  /** Computes the statistic from the values of `summaries`, given in the same order. */
  combine: (values: ArrayLike<number>) => number;
  /** The closed-form MCE, for `mce: formula`. */
  formulaMce?: () => number;
  /** The sandwich MCE, for `mce: robust`, where that differs from the formula. */
  robustMce?: () => number;
  /**
   * The series whose squares the statistic averages, where `summaries` do not show that, as with the errors in an MSE.
   * The MCE then depends on their fourth moment, so heavy tails matter more.
   */
  squared?: readonly Series[];
  /** True when no number of replicates could give a value, as for a relative bias where the truth is 0. */
  impossible?: boolean;
  /** Set where the summaries' rows are not the units of Monte Carlo error. */
  units?: OverUnits;
}

function seriesIn(summaries: readonly Summary[]): Series[] {
  const series = summaries.map(({ x }) => x);
  for (const summary of summaries) if ("y" in summary) series.push(summary.y);
  return series;
}

export function seriesOf({ summaries }: Statistic): Series[] {
  return seriesIn(summaries);
}

const NO_SERIES: readonly Series[] = [];
const isSecondMoment = ({ kind }: Summary): boolean =>
  kind === "variance" || kind === "covariance" || kind === "correlation";

/** The series whose squares or products the statistic averages. */
export function squaredSeries({ summaries, squared }: Statistic): readonly Series[] {
  if (!summaries.some(isSecondMoment)) return squared ?? NO_SERIES;
  const own = seriesIn(summaries.filter(isSecondMoment));
  return squared ? own.concat(squared) : own;
}

/** A trimmed mean and a MAD count, since quantiles decide which values they use. */
export function hasQuantile({ summaries }: Statistic): boolean {
  return summaries.some(({ kind }) => kind === "quantile" || kind === "trimmed mean" || kind === "mad");
}

/** The number of units: of replicates, or of clusters. */
export function sizeOf({ summaries, units }: Statistic): number {
  return units?.count ?? summaries[0].x.cache.size;
}

export function summaryValue(summary: Summary): number {
  switch (summary.kind) {
    case "mean":
      return summary.x.mean;
    case "variance":
      return summary.x.variance;
    case "covariance":
      return summary.x.productWith(summary.y) / (summary.x.cache.size - 1);
    case "correlation":
      return summary.x.correlationWith(summary.y);
    case "quantile":
      return quantileOf(summary.x.values, summary.probability);
    case "trimmed mean":
      return trimmedMean(rankedOnce(summary.x.values), summary.trim);
    case "mad":
      return medianAbsoluteDeviation(rankedOnce(summary.x.values));
  }
}

export function valueOf(statistic: Statistic): number {
  return statistic.combine(statistic.summaries.map(summaryValue));
}

export function summaryStatistic(summary: Summary): Statistic {
  return { summaries: [summary], combine: (values) => values[0] };
}

/** A function of the values of several statistics of the same replicates, such as the difference of two. */
export function functionOfStatistics(parts: readonly Statistic[], combine: Statistic["combine"]): Statistic {
  const partValues = new Float64Array(parts.length);
  const summariesOfPart = parts.map(({ summaries }) => new Float64Array(summaries.length));
  return {
    summaries: parts.flatMap(({ summaries }) => summaries),
    combine: (values) => {
      for (let part = 0, next = 0; part < parts.length; part++) {
        const own = summariesOfPart[part];
        for (let k = 0; k < own.length; k++) own[k] = values[next++];
        partValues[part] = parts[part].combine(own);
      }
      return combine(partValues);
    },
    squared: parts.flatMap(({ squared = [] }) => squared),
    impossible: parts.some(({ impossible }) => impossible),
  };
}

export function meanStatistic(x: Series, formulaMce = (): number => x.standardError): Statistic {
  return { summaries: [{ kind: "mean", x }], combine: (values) => values[0], formulaMce };
}

/** The mean of zeros and ones. Its textbook MCE divides by R, where a mean's divides by R − 1. */
export function proportionStatistic(x: Series): Statistic {
  return meanStatistic(x, () => proportionMce(x.mean, x.cache.size));
}
