import type { Result } from "../../../server/src/protocol/result";

/** So that the last bit of a division does not add a replicate. */
const ROUNDING = 1e-9;

/** Matches a fit with the same cell's result in another answer. */
export function resultKey({ cell, versus }: Result): string {
  return JSON.stringify([cell, versus]);
}

/** The R at which the BGP fit, slope / √R, reaches the target. A slope of 0 says nothing. */
export function fittedRequired(slope: number | null, target: number | null): number | null {
  return slope && target ? Math.ceil((slope / target) ** 2 * (1 - ROUNDING)) : null;
}
