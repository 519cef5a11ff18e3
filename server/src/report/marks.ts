// The signs that a result can carry in a table, and what each means.
import { type DetailedResult } from "../analysis";

/**
 * A formula's MCE is marked when the robust one is over this many times as large. The warning that decides verdicts
 * asks for more, since it must keep a whole sound study quiet. A mark describes one number, so it only has to be true.
 */
const MAX_ROBUST_RATIO = 1.15;
/** Between identical methods, both MCEs of a ratio are rounding error, which is under this. */
const ROUNDING_ERROR = 1e-9;

function isUnderRobustMce({ measure: { of, mce: method, unit }, estimate }: DetailedResult): boolean {
  if (method !== "formula" || of.kind !== "built-in" || !of.measure.hasRobustMce || !(estimate.mce > 0)) return false;
  const robust = estimate.reliability?.likely ?? 0;
  return robust > MAX_ROBUST_RATIO * estimate.mce && (unit !== "percent" || robust > ROUNDING_ERROR);
}

/** A result without a target is checked too, since its MCE will be published either way. */
function isDoubted(detailed: DetailedResult): boolean {
  const reason = detailed.fault;
  return reason !== undefined && !(reason.kind === "formula" && isUnderRobustMce(detailed));
}

export function hasUnreliableMce(detailed: DetailedResult): boolean {
  return isDoubted(detailed) || isUnderRobustMce(detailed);
}

export const MARKS: { sign: string; meaning: string; applies: (detailed: DetailedResult) => boolean }[] = [
  { sign: "†", meaning: "The MCE is over its target.", applies: ({ result }) => result.status === "short" },
  {
    sign: "‡",
    meaning: "The MCE may be unreliable, or rests on too few replicates.",
    applies: (detailed) => detailed.result.status === "unsure" || isDoubted(detailed),
  },
  {
    sign: "§",
    meaning: `The MCE may be too small: its formula assumes normal estimates, and the robust MCE is over ${MAX_ROBUST_RATIO} times as large.`,
    applies: isUnderRobustMce,
  },
];

export function marksOf(detailed: DetailedResult): string {
  return MARKS.flatMap(({ sign, applies }) => (applies(detailed) ? sign : [])).join("");
}
