import { formatCount } from "../protocol/format";
import type { Result } from "../protocol/result";
import type { Target } from "../spec/study";
import { zQuantile } from "../stats/distributions";
import type { Estimate } from "./estimate";

export type Verdict = Pick<Result, "target" | "status" | "reason" | "required">;

/** So that `sd_fraction: 0.05` is met at exactly R = 400, whichever way the last bit was rounded. */
const ROUNDING = 1e-9;

export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** The most that the MCE may be. */
function limitOf(target: Target, { value, spread }: Estimate): number {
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

export function judge(estimate: Estimate, target: Target | undefined, minReplicates: number): Verdict {
  if (!target || estimate.impossible) return { target: null, status: "none", reason: null, required: null };
  const { replicates, mce } = estimate;
  const limit = limitOf(target, estimate);
  const required = finiteOrNull(replicatesFor(replicates, mce, limit));
  const unsure = (reason: string, lookAgain: number): Verdict => ({
    target: finiteOrNull(limit),
    status: "unsure",
    reason,
    required: Math.max(lookAgain, minReplicates, replicates + 1),
  });

  if (mce > limit * (1 + ROUNDING)) return { target: limit, status: "short", reason: null, required };
  if (replicates < minReplicates) {
    return unsure(`R = ${formatCount(replicates)} is under min_replicates (${formatCount(minReplicates)})`, 0);
  }
  if (estimate.state === "pending") return unsure("the bootstrap is still running", 0);
  if (!(mce <= limit * (1 + ROUNDING))) return unsure("the MCE is undefined", 2 * replicates);
  if (mce === 0) return unsure("every replicate gave the same answer, so the MCE of 0 says nothing", 2 * replicates);
  return { target: limit, status: "met", reason: null, required };
}
