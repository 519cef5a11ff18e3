// Sets an estimate against its target: is the MCE small enough, and if not, how many replicates will make it so?
import { roundUp } from "../../format/numbers";
import type { Result } from "../../protocol/result";
import type { Target } from "../../spec/study";
import { zQuantile } from "../../stats/distributions";
import { ROUNDING_TOLERANCE, runsPerUsable } from "../../stats/mce-formulas";
import { againstTarget, type Estimate } from "../estimate/estimate";
import { isRangeVeryWide, requiredFor, stageOf, trustedMce, withRange } from "./replicates-needed";
import { whyMceIsUnreliable, whyUnsure, type UnsureReason, type VerdictInputs } from "./unsure";

export type Verdict = Pick<
  Result,
  "target" | "status" | "reason" | "required" | "requiredRange" | "recommended" | "isStage"
>;

const NO_VERDICT: Verdict = {
  target: null,
  status: "none",
  reason: null,
  required: null,
  requiredRange: null,
  recommended: null,
  isStage: false,
};

export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** The largest MCE that meets a target, whichever way the target is written. */
export function targetMceOf(target: Target, { value, estimateSd }: Pick<Estimate, "value" | "estimateSd">): number {
  switch (target.kind) {
    case "absolute":
      return target.size;
    case "half_width":
      return target.size / zQuantile((1 + target.level) / 2);
    case "sd_fraction":
      return target.size * estimateSd;
    case "relative":
      return target.size * Math.abs(value);
  }
}

export function judge(
  given: Estimate,
  target: Target | undefined,
  inputs: VerdictInputs,
): { verdict: Verdict; unsureReason?: UnsureReason } {
  if (!target || given.impossible) return { verdict: NO_VERDICT };
  const estimate = againstTarget(given, target);
  const { replicates, mce } = estimate;
  const targetMce = targetMceOf(target, estimate);
  const isShort = mce > targetMce * (1 + ROUNDING_TOLERANCE);
  const unsureReason = isShort ? undefined : whyUnsure(estimate, targetMce, inputs);
  const status = isShort ? "short" : unsureReason ? "unsure" : "met";
  const verdict: Verdict = {
    target: finiteOrNull(targetMce),
    status,
    reason: unsureReason?.text ?? null,
    required: null,
    requiredRange: null,
    recommended: null,
    isStage: false,
  };

  // A check that found the MCE too small by some factor makes the target that much harder to reach.
  const plannedMce = targetMce / (inputs.objection?.inflation ?? 1);
  const required = unsureReason
    ? Math.max(unsureReason.recheckAt, replicates + 1)
    : requiredFor(estimate, replicates, isShort ? trustedMce(estimate) : mce, plannedMce);
  if (!Number.isFinite(required)) return { verdict, unsureReason };
  const needed = withRange(required, estimate, plannedMce);

  // A poor formula is allowed for in R⁺. Any other fault in the MCE may still stand in the way of `met` at R⁺.
  const fault = whyMceIsUnreliable(estimate, inputs);
  const isVeryWide = status !== "met" && isRangeVeryWide(needed);
  const isStage = isVeryWide || status === "unsure" || (fault !== undefined && fault.kind !== "formula");
  const usable = Math.max(isVeryWide ? stageOf(needed, replicates) : needed.range[1], inputs.minReplicates);
  verdict.required = required;
  verdict.requiredRange = needed.range;
  verdict.recommended = finiteOrNull(roundUp(usable * runsPerUsable({ runs: inputs.runs, replicates })));
  verdict.isStage = isStage && verdict.recommended !== null;
  return { verdict, unsureReason };
}
