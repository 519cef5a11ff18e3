// Warns, on the planned R in the spec or the script, that it is below the recommended R.
import { countedBy } from "../../format/counted";
import { resultLabel } from "../../format/labels";
import { formatCount } from "../../format/numbers";
import { describeRecommendation } from "../../format/recommendation";
import { measureNameOf } from "../measure-names";
import type { Check } from "./check";
import { hasShort } from "./distrust";
import { plannedReplicatesFix } from "./recommended-run";

export const plannedTooSmall: Check = {
  problems(context) {
    const { study, factors, byMeasure, recommendation } = context;
    const { replicates: planned } = study;
    if (!planned || !recommendation || recommendation.runTo <= planned.value) return [];
    // An unsure result may prove to need no more, so only a short one shows that the plan is too small.
    if (![...byMeasure.values()].some(hasShort)) return [];
    const driver = { ...recommendation.driver, measure: measureNameOf(context, recommendation.driver) };
    const message =
      `${describeRecommendation(recommendation)}. The planned ${formatCount(planned.value)} ${countedBy(study)}s are too few ` +
      `to be sure of ${resultLabel(driver, factors)}.`;
    const { file, span } = planned;
    const fix = plannedReplicatesFix(recommendation);
    return [{ code: "planned-too-small", severity: "warning", message, file, span, fix }];
  },
};
