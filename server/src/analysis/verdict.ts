import { roundUp } from "../protocol/format";
import type { Result } from "../protocol/result";
import type { Target } from "../spec/study";
import { zQuantile } from "../stats/distributions";
import { doubtAbout, type Circumstances, type Doubt } from "./doubt";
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

/** The range of R⁺ follows from the bounds on the true MCE, and always holds R⁺ itself. */
function planFor(
  { replicates, reliability }: Estimate,
  limit: number,
  required: number,
  cell: Circumstances,
): Partial<Verdict> {
  if (!Number.isFinite(required)) return {};
  const needAt = (mce = NaN): number =>
    finiteOrNull(replicatesFor(reliability?.replicates ?? 0, mce, limit)) ?? required;
  const low = Math.min(required, needAt(reliability?.low));
  const high = Math.max(required, needAt(reliability && reliability.high * (cell.inflation ?? 1)));
  const launch = Math.max(high, cell.minReplicates) * (cell.present === 0 ? 1 : cell.present / replicates);
  return { required, requiredRange: [low, high], recommended: Number.isFinite(launch) ? roundUp(launch) : null };
}

export function judge(
  estimate: Estimate,
  target: Target | undefined,
  cell: Circumstances,
): { verdict: Verdict; doubt?: Doubt } {
  if (!target || estimate.impossible) return { verdict: NO_VERDICT };
  const { replicates, mce } = estimate;
  const limit = limitOf(target, estimate);
  const isShort = mce > limit * (1 + ROUNDING);
  const doubt = isShort ? undefined : doubtAbout(estimate, limit, cell);
  const required = doubt ? Math.max(doubt.lookAgain, replicates + 1) : replicatesFor(replicates, mce, limit);
  const status = isShort ? "short" : doubt ? "unsure" : "met";
  const verdict: Verdict = { ...NO_VERDICT, target: finiteOrNull(limit), status, reason: doubt?.reason ?? null };
  return { verdict: { ...verdict, ...planFor(estimate, limit, required, cell) }, doubt };
}
