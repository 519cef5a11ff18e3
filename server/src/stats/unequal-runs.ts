// An average over scenarios that have not been run equally often. Its MCE does not fall as 1/√R of any one of them,
// since a scenario that is ahead gains nothing until the others have caught up.
import { sum } from "d3-array";
import { varianceAddedByRuns } from "./pseudo-values";
import { hasQuantile, type Statistic } from "./statistic";

/** The share of a squared MCE that is due to the scenarios which have been run `lead` times as often as the least. */
export interface VarianceShare {
  lead: number;
  share: number;
}

/** The shares in ascending order of lead. The result is undefined where all the scenarios have the same R. */
export function varianceByRunsOf(statistic: Statistic): VarianceShare[] | undefined {
  const { units } = statistic;
  if (!units) return undefined;
  const runsOfParts = units.averages[0].map(({ runs = 1 }) => runs);
  const runs = [...new Set(runsOfParts)].sort((a, b) => a - b);
  if (runs.length < 2) return undefined;
  // A quantile has no pseudo-values, so its scenarios are taken to be equally variable.
  const added = hasQuantile(statistic)
    ? runs.map((own) => runsOfParts.filter((other) => other === own).length / own)
    : varianceAddedByRuns(units, runs).map((variance) => Math.max(0, variance));
  const total = sum(added);
  return total > 0 ? runs.map((own, i) => ({ lead: own / runs[0], share: added[i] / total })) : undefined;
}

/**
 * The factor g by which the least R must grow for the squared MCE to fall by the factor `fall`, if every scenario is
 * run to at least that R. It solves Σ share × min(1, lead / g) = 1 / fall.
 */
export function growthForFall(shares: readonly VarianceShare[], fall: number): number {
  if (!(fall > 1)) return fall;
  let [caughtUp, ahead] = [0, 1];
  for (const [i, { lead, share }] of shares.slice(0, -1).entries()) {
    [caughtUp, ahead] = [caughtUp + share * lead, ahead - share];
    if (caughtUp / shares[i + 1].lead + ahead <= 1 / fall) return caughtUp / (1 / fall - ahead);
  }
  return fall * sum(shares, ({ lead, share }) => lead * share);
}
