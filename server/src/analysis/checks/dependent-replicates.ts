// Finds replicates that are correlated with their neighbours, as the draws of a Markov chain are.
import { max } from "d3-array";
import { isColumnSlot, slotsIn } from "../../dataset/slots";
import { formatTimes } from "../../format/numbers";
import { zQuantile } from "../../stats/distributions";
import { findSerialDependence, type SerialDependence } from "../../stats/serial-dependence";
import type { ObjectingCheck } from "./check";
import { distrustedResults, distrustProblems } from "./distrust";
import { errorsOrEstimates, storedValues } from "./values";

/** How often a sound study, of however many cells, may be said to have dependent replicates. */
const FALSE_ALARM_RATE = 0.002;
/** One test stands for all the roles. It is of the estimates, or of whatever the study has in their place. */
const ALL_ROLES = "roles";

/** Bonferroni's correction shares the false alarms out among the cells. */
const minZAmong = (cellCount: number): number => zQuantile(1 - FALSE_ALARM_RATE / Math.max(1, cellCount));

/** The finding has an entry for each stored column that looks dependent, and one for `ALL_ROLES`. */
export const dependentReplicates: ObjectingCheck<[slot: string, dependence: SerialDependence]> = {
  stage: "one row for each unit",

  inspect({ cell, rows }) {
    const ofRoles = (): Float64Array | undefined =>
      errorsOrEstimates(cell, rows) ??
      storedValues(cell, "p", rows) ??
      storedValues(cell, "lower", rows) ??
      storedValues(cell, "upper", rows);
    return [ALL_ROLES, ...[...cell.values.keys()].filter(isColumnSlot)].flatMap((slot) => {
      const values = slot === ALL_ROLES ? ofRoles() : storedValues(cell, slot, rows);
      const dependence = values && findSerialDependence(values);
      return dependence && dependence.z > minZAmong(1) ? [[slot, dependence]] : [];
    });
  },

  object(doubts, { of, mce }, study, cellCount) {
    if (mce === "batch_means") return undefined;
    const minZ = minZAmong(cellCount);
    const slots =
      of.kind === "built-in"
        ? [ALL_ROLES]
        : slotsIn(of.expression, study).map(([slot]) => (isColumnSlot(slot) ? slot : ALL_ROLES));
    const significant = doubts.filter(([slot, { z }]) => z > minZ && slots.includes(slot));
    const inflation = max(significant, ([, dependence]) => dependence.inflation);
    if (inflation === undefined) return undefined;
    const text = `the replicates are serially correlated, so the true MCE is about ${formatTimes(inflation)} as large`;
    return { code: "dependent-replicates", text, inflation };
  },

  problems: (context) =>
    distrustProblems(
      context,
      distrustedResults(context).filter(
        ({ reason, detailed }) => reason.kind === "dependent-replicates" && !detailed.verdictInputs.objection?.advice,
      ),
      {
        code: "dependent-replicates",
        advice: () =>
          "For a Markov chain use mce: batch_means. Otherwise check the seeds, and whether the rows were sorted or a factor was left out.",
        betterMethod: "batch_means",
      },
    ),
};
