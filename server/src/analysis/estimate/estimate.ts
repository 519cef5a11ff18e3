import type { Measure, Target } from "../../spec/study";
import { valueOf } from "../../stats/statistic";
import { varianceByRunsOf, type VarianceShare } from "../../stats/unequal-runs";
import { averageOf } from "../../stats/units";
import type { Task } from "../../task/task";
import type { Basis, RowAccount } from "./basis";
import { mceOf, quickMceOf } from "./mce";
import { reliabilityOf, withCertainMce, type Reliability } from "./reliability";
import { statisticOf } from "./statistic-of";
import { UnitSample } from "./unit-sample";

/** What the data say of one measure in one cell, whatever the target. A figure that is undefined is NaN. */
export interface Estimate {
  account: RowAccount;
  /** The usable units. With `across`, they are those of the level that has fewest. */
  replicates: number;
  value: number;
  mce: number;
  /** How far the MCE can be trusted. It is absent while the MCE is undefined. */
  reliability?: Reliability;
  /** The SD of the estimates, which an `sd_fraction` target is a share of. With `across`, it is the levels' average. */
  estimateSd: number;
  /** Set where the scenarios of an average have not all been run equally often. */
  varianceByRuns?: VarianceShare[];
  /** True when the measure cannot exist in this cell, however many replicates are run. */
  impossible: boolean;
  /** A `provisional` MCE is from slightly fewer replicates, and a `pending` one has yet to be bootstrapped. */
  state: "exact" | "provisional" | "pending";
}

function impossibleEstimate(account: RowAccount, replicates: number): Estimate {
  return { account, replicates, value: NaN, mce: NaN, estimateSd: NaN, impossible: true, state: "exact" };
}

/** What a quick pass can reuse, so that an editor gets its answer at once. */
export interface QuickPassInputs {
  /** The latest exact estimate of the same measure in the same cell. */
  earlier?: Estimate;
  /** True when there is much to do, and only a few rows have been added since that estimate. */
  barelyGrown: boolean;
}

/** An earlier MCE stands in only while the value has moved by at most 4 MCEs, which chance seldom exceeds. */
function stillHolds(earlier: Estimate, replicates: number, value: number): boolean {
  return replicates >= earlier.replicates && !(Math.abs(value - earlier.value) > 4 * earlier.mce);
}

export function* estimate(measure: Measure, basis: Basis, quick?: QuickPassInputs): Task<Estimate> {
  const { sample, estimates, account } = basis;
  if (basis.impossible || account.mismatch) return impossibleEstimate(account, 0);
  const { bootstrap } = sample.study;
  const replicates = sample instanceof UnitSample ? sample.leastUsable : sample.size;
  const statistic = statisticOf(measure, sample);
  if (statistic.impossible) return impossibleEstimate(account, replicates);
  const value = replicates > 0 ? valueOf(statistic) : NaN;
  const own: Estimate = {
    account,
    replicates,
    value,
    mce: NaN,
    reliability: undefined,
    estimateSd: estimates.length === 1 ? estimates[0].sd : averageOf(estimates.map(({ sd }) => sd)),
    varianceByRuns: undefined,
    impossible: false,
    state: "exact",
  };
  if (!Number.isFinite(value) || replicates < 2) return own;

  const earlier = quick?.earlier && stillHolds(quick.earlier, replicates, value) ? quick.earlier : undefined;
  const isSlow = measure.mce === "bootstrap";
  if (earlier && (isSlow || quick?.barelyGrown)) {
    own.state = "provisional";
    own.mce = measure.mce === "formula" ? quickMceOf(statistic, measure.mce) : earlier.mce;
    own.reliability = earlier.reliability;
    own.varianceByRuns = earlier.varianceByRuns;
  } else if (quick && isSlow) {
    own.state = "pending";
  } else {
    own.mce =
      measure.mce === "bootstrap"
        ? yield* mceOf(statistic, measure.mce, bootstrap)
        : quickMceOf(statistic, measure.mce);
    if (!Number.isFinite(own.mce)) return own;
    own.reliability = reliabilityOf(statistic, own.mce, measure, replicates, estimates);
    own.varianceByRuns = varianceByRunsOf(statistic);
  }
  return own;
}

/**
 * The estimate as a target sees it. A mean's MCE over the SD is 1 / √R whatever the shape, so against a share of that
 * SD there is no doubt about the MCE: a sample that understates it understates the target as much.
 */
export function againstTarget(estimate: Estimate, { kind }: Target): Estimate {
  const { reliability, estimateSd } = estimate;
  if (kind !== "sd_fraction" || !reliability?.isMeanOfEstimates) return estimate;
  const mce = estimateSd / Math.sqrt(reliability.replicates);
  return { ...estimate, reliability: withCertainMce(reliability, mce) };
}
