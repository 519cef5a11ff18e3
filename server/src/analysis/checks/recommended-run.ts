// How a warning that asks for more replicates says how many.
import { describeRecommendation } from "../../format/recommendation";
import type { Fix } from "../../protocol/problem";
import type { Recommendation } from "../../protocol/recommendation";
import { measureNameOf } from "../measure-names";
import type { ProblemContext } from "./check";

/** Puts the figure before a message about a measure, and names the measure that sets it if that is another. */
export function withRecommendation(
  context: ProblemContext,
  recommendation: Recommendation | null,
  measure: string,
  message: string,
): string {
  if (!recommendation) return message;
  const { driver } = recommendation;
  const source = driver.measure === measure ? "" : ` The advice is set by ${measureNameOf(context, driver)}.`;
  return `${describeRecommendation(recommendation)}. ${message}${source}`;
}

export function plannedReplicatesFix(recommendation: Recommendation): Fix {
  return {
    title: `${describeRecommendation(recommendation)} (set the planned R)`,
    change: { kind: "replicates", replicates: recommendation.runTo },
  };
}
