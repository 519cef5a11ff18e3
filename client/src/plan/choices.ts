import { cellLabel, formatCount } from "../../../server/src/protocol/format";
import type { SpecChange } from "../../../server/src/protocol/problem";
import type { Factors } from "../../../server/src/protocol/result";
import type { MeasurePlan } from "../../../server/src/protocol/views";
import { joined } from "../wording";

export interface Choice {
  label: string;
  detail: string;
  changes: SpecChange[];
}

export interface Planning {
  plan: MeasurePlan;
  /** The plans of the study's other measures, for their own targets. */
  others: MeasurePlan[];
  /** What `replicates:` says now. */
  planned: number | null;
  /** The target that was typed, if it is not the spec's. */
  newTarget: string | null;
}

/** "R⁺ = 2,151, driven by CC (now R = 1,000)". */
export function describePlan({ results }: MeasurePlan, factors: Factors): string {
  const driver = results.at(0);
  if (!driver?.required) return "R⁺ cannot be worked out from these results";
  const cell = cellLabel(driver, factors);
  const source = `${cell && `, driven by ${cell}`} (now R = ${formatCount(driver.replicates)})`;
  const required = formatCount(driver.required);
  return driver.status === "unsure"
    ? `Too early for R⁺: look again at R = ${required}${source}, since ${driver.reason ?? "the MCE cannot be trusted"}`
    : `R⁺ = ${required}${source}`;
}

/** What the user may write to the spec. The first choice never lowers `replicates` and serves every measure. */
export function planChoices({ plan, others, planned, newTarget }: Planning): Choice[] {
  const { measure, launch } = plan;
  if (launch === null) return [];
  const neediest = others.reduce((a, b) => ((b.launch ?? 0) > (a.launch ?? 0) ? b : a), plan);
  const forAll = neediest.launch ?? launch;
  const unknown = others.find((other) => other.launch === null);
  const retarget: SpecChange[] = newTarget === null ? [] : [{ kind: "target", measure, target: newTarget }];

  function consequence(replicates: number): string {
    if (replicates < forAll) return `Too few for ${neediest.measure}, which needs ${formatCount(forAll)}`;
    if (unknown) return `Enough for ${measure}; what ${unknown.measure} needs is not known`;
    return neediest === plan ? "Covers every target" : `Covers every target; ${neediest.measure} needs the most`;
  }

  function action(replicates: number): string {
    if (replicates === planned) return `Keep replicates at ${formatCount(replicates)}`;
    if (planned === null || replicates > planned) return `Set replicates to ${formatCount(replicates)}`;
    return `Lower replicates from ${formatCount(planned)} to ${formatCount(replicates)}`;
  }

  return [...new Set([Math.max(planned ?? 0, forAll), forAll, launch])].map((replicates) => ({
    label: action(replicates),
    detail: joined(consequence(replicates), newTarget !== null && `sets the target of ${measure} to ${newTarget}`),
    changes: replicates === planned ? retarget : [{ kind: "replicates", replicates }, ...retarget],
  }));
}
