import { roundUp } from "../protocol/format";
import type { Answer } from "../protocol/messages";
import { worstFirst, type Result } from "../protocol/result";
import type { MeasurePlan } from "../protocol/views";
import type { Target } from "../spec/study";
import type { Analysis } from "./analysis";
import { judge } from "./verdict";

/** How many replicates to launch for R⁺ of them to be usable. Null when none has been usable so far. */
export function toLaunch({ required, replicates, present }: Result): number | null {
  return required === null || replicates === 0 ? null : Math.ceil((required * present) / replicates);
}

/** What one measure needs, for the given target or else the spec's. */
export function planMeasure({ entries, study }: Analysis, name: string, target?: Target): Answer<MeasurePlan> {
  const own = entries.get(name);
  if (!own) return { ok: false, message: `The study has no measure "${name}".` };
  if (own.length === 0) return { ok: false, message: `There are no results for ${name} to plan from yet.` };
  const { measure } = own[0];
  const aim = target ?? measure.target;
  if (!aim) return { ok: false, message: `${name} has no target. Give the largest MCE that you can accept.` };
  if (aim.kind === "sd_fraction" && !study.roles.estimate) {
    return { ok: false, message: `An sd_fraction target needs the "estimate" role under "columns".` };
  }
  const results = own.map(({ result, estimate }) => ({ ...result, ...judge(estimate, aim, study.minReplicates) }));
  const most = results.reduce((launch, result) => Math.max(launch, toLaunch(result) ?? 0), 0);
  const launch = most === 0 ? null : roundUp(Math.max(most, study.minReplicates));
  return { ok: true, value: { measure: name, unit: measure.unit, results: results.sort(worstFirst), launch } };
}
