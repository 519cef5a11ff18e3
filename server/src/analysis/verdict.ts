import { formatCount, roundUp } from "../protocol/format";
import type { Result } from "../protocol/result";
import type { Target } from "../spec/study";
import { zQuantile } from "../stats/distributions";
import type { Estimate } from "./estimate";

export type Verdict = Pick<Result, "target" | "status" | "reason" | "required" | "requiredRange" | "recommended">;

const NO_VERDICT: Verdict = {
  target: null,
  status: "none",
  reason: null,
  required: null,
  requiredRange: null,
  recommended: null,
};

/** So that `sd_fraction: 0.05` is met at exactly R = 400, whichever way the last bit was rounded. */
const ROUNDING = 1e-9;

export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** The most that the MCE may be. */
export function limitOf(target: Target, { value, spread }: Pick<Estimate, "value" | "spread">): number {
  switch (target.kind) {
    case "absolute":
      return target.size;
    case "half_width":
      return target.size / zQuantile((1 + target.level) / 2);
    case "sd_fraction":
      return target.size * spread;
    case "relative":
      return target.size * Math.abs(value);
  }
}

/** R⁺: an MCE falls as 1/√R. */
export function replicatesFor(replicates: number, mce: number, limit: number): number {
  return Math.ceil(replicates * (mce / limit) ** 2 * (1 - ROUNDING));
}

type Standing = Pick<Verdict, "status" | "reason"> & { required: number };

function standingOf({ replicates, mce, state }: Estimate, limit: number, minReplicates: number): Standing {
  const required = replicatesFor(replicates, mce, limit);
  const unsure = (reason: string, lookAgain = 0): Standing => ({
    status: "unsure",
    reason,
    required: Math.max(lookAgain, minReplicates, replicates + 1),
  });
  if (mce > limit * (1 + ROUNDING)) return { status: "short", reason: null, required };
  if (replicates < minReplicates) {
    return unsure(`R = ${formatCount(replicates)} is under min_replicates (${formatCount(minReplicates)})`);
  }
  if (state === "pending") return unsure("the bootstrap is still running");
  if (!(mce <= limit * (1 + ROUNDING))) return unsure("the MCE is undefined", 2 * replicates);
  if (mce === 0) return unsure("every replicate gave the same answer, so the MCE of 0 says nothing", 2 * replicates);
  return { status: "met", reason: null, required };
}

/** `present` counts the cell's replicates, usable or not. */
export function judge(
  estimate: Estimate,
  target: Target | undefined,
  cell: { present: number; minReplicates: number },
): Verdict {
  if (!target || estimate.impossible) return NO_VERDICT;
  const limit = limitOf(target, estimate);
  const { status, reason, required } = standingOf(estimate, limit, cell.minReplicates);
  const verdict = { ...NO_VERDICT, target: finiteOrNull(limit), status, reason };
  if (!Number.isFinite(required)) return verdict;

  const { replicates, reliability } = estimate;
  const needAt = (mce: number | undefined): number =>
    finiteOrNull(replicatesFor(reliability?.replicates ?? 0, mce ?? NaN, limit)) ?? required;
  const [low, high] = [Math.min(required, needAt(reliability?.low)), Math.max(required, needAt(reliability?.high))];
  const launch = (Math.max(high, cell.minReplicates) * cell.present) / replicates;
  return { ...verdict, required, requiredRange: [low, high], recommended: replicates > 0 ? roundUp(launch) : null };
}
