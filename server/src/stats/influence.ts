// The delta method: a smooth statistic is approximated by a mean of one term per replicate, called its influence.
import { add, addParabolas, multiply, squaredDeviations, subtract, type Parabola } from "./arithmetic";
import type { Series } from "./series";
import { summaryValue, type Statistic, type Summary } from "./statistic";

/** To first order, a statistic moves as `scale` times the mean of `terms` does. */
export interface Influence {
  terms: Series;
  scale: number;
}

function centred(x: Series): Series {
  return subtract(x, x.mean);
}

/** Terms that come from numerical slopes can differ by this share of their SD where they should be equal. */
export const INFLUENCE_TOLERANCE = 1e-6;

function standardised(x: Series): Series {
  return multiply(centred(x), 1 / x.sd);
}

/**
 * A summary's influence function, up to an added constant: x for a mean, the product of the deviations for a
 * variance or covariance, and uv − ρ (u² + v²) / 2 for a correlation ρ, where u and v are x and y standardised.
 */
function influenceTermsOf(summary: Summary, value: number): Series {
  if (summary.kind === "variance") return squaredDeviations(summary.x);
  if (summary.kind === "covariance") return multiply(centred(summary.x), centred(summary.y));
  if (summary.kind !== "correlation") return summary.x;
  const [x, y] = [standardised(summary.x), standardised(summary.y)];
  return subtract(multiply(x, y), multiply(add(multiply(x, x), multiply(y, y)), value / 2));
}

/**
 * The step for differentiating with respect to a summary. It must be small beside the summary's Monte Carlo error and
 * large beside rounding error; the factors are a judgement.
 */
function differenceStepFor(summary: Summary, value: number): number {
  const errorScale = summary.kind === "mean" ? summary.x.standardError : Math.abs(value) / summary.x.cache.size;
  return Math.max(1e-3 * errorScale, 1e-12 * Math.abs(value)) || 1e-9;
}

/** A function's slope in each of its arguments, by central differences over the given steps. */
export function slopesOf(combine: Statistic["combine"], values: readonly number[], steps: readonly number[]): number[] {
  const moved = values.slice();
  return steps.map((step, k) => {
    const up = (moved[k] = values[k] + step);
    const atUp = combine(moved);
    const down = (moved[k] = values[k] - step);
    const atDown = combine(moved);
    moved[k] = values[k];
    return (atUp - atDown) / (up - down);
  });
}

/** The statistic's slope in each of its summaries. */
export function gradientOf({ summaries, combine }: Statistic, values = summaries.map(summaryValue)): number[] {
  return slopesOf(
    combine,
    values,
    summaries.map((summary, k) => differenceStepFor(summary, values[k])),
  );
}

/**
 * The chain rule: the sum of each summary's influence times the statistic's slope in it. It does not hold for
 * quantiles.
 */
export function influenceOf(statistic: Statistic): Influence {
  if (latest?.statistic !== statistic) latest = { statistic, influence: findInfluence(statistic) };
  return latest.influence;
}

/** A result's bounds and its tail ask for the same influence, one after the other. */
let latest: { statistic: Statistic; influence: Influence } | undefined;

function findInfluence(statistic: Statistic): Influence {
  const values = statistic.summaries.map(summaryValue);
  const slopes = gradientOf(statistic, values);
  if (slopes.length === 1)
    return { terms: influenceTermsOf(statistic.summaries[0], values[0]), scale: Math.abs(slopes[0]) };

  const parabolas = statistic.summaries.map((summary, k): Parabola => {
    if (summary.kind === "variance") return { x: summary.x, centre: summary.x.mean, slope: 0, curvature: slopes[k] };
    return {
      x: influenceTermsOf(summary, values[k]),
      centre: summary.kind === "mean" ? values[k] : 0,
      slope: slopes[k],
      curvature: 0,
    };
  });
  let terms = addParabolas(parabolas[0], parabolas[1]);
  for (let k = 2; k < parabolas.length; k += 2) terms = add(terms, addParabolas(parabolas[k], parabolas.at(k + 1)));
  return { terms, scale: 1 };
}
