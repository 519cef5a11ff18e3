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

/** It follows from the bounds on the true MCE, and always holds R⁺ itself. */
function rangeOf({ reliability }: Estimate, limit: number, required: number, inflation = 1): [number, number] {
  const needAt = (mce = NaN): number =>
    finiteOrNull(replicatesFor(reliability?.replicates ?? 0, mce, limit)) ?? required;
  return [
    Math.min(required, needAt(reliability?.low)),
    Math.max(required, needAt(reliability && reliability.high * inflation)),
  ];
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
  const required = finiteOrNull(
    doubt ? Math.max(doubt.lookAgain, replicates + 1) : replicatesFor(replicates, mce, limit),
  );
  const requiredRange = required === null ? null : rangeOf(estimate, limit, required, cell.inflation);
  const launch =
    Math.max(requiredRange?.[1] ?? NaN, cell.minReplicates) * (cell.present === 0 ? 1 : cell.present / replicates);
  const verdict: Verdict = {
    target: finiteOrNull(limit),
    status: isShort ? "short" : doubt ? "unsure" : "met",
    reason: doubt?.reason ?? null,
    required,
    requiredRange,
    recommended: finiteOrNull(roundUp(launch)),
  };
  return { verdict, doubt };
}
