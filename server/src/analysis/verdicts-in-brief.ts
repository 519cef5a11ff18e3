// Sums up a measure's verdicts without looking at every result again after each append.
import { group } from "d3-array";
import { recommendationFor } from "../protocol/recommendation";
import { STATUSES, worstOf, type Result, type StatusCounts } from "../protocol/result";
import { memoized } from "../task/memoized";
import { concatenated, piecewise } from "../task/pieces";
import type { DetailedResult } from "./detailed-result";

export interface VerdictsInBrief {
  counts: StatusCounts;
  /** How many of the unsure results are so only for having fewer than `min_replicates`. */
  tooFewToJudge: number;
  /**
   * A few results, in their order, that stand for all. They give the same `worstOf` and `recommendationFor`, and so do
   * those of any one status, with or without `hasTooFewToJudge`.
   */
  leading: DetailedResult[];
}

export const hasTooFewToJudge = ({ unsureReason }: DetailedResult): boolean => unsureReason?.kind === "few";

function leadersAmong(results: readonly Result[]): (Result | undefined)[] {
  return [
    results[0],
    worstOf(results),
    recommendationFor(results)?.driver,
    results.find(({ isStage }) => isStage),
    results.find(({ recommended }) => recommended === null),
  ];
}

const briefsOfPieces = piecewise((piece: readonly DetailedResult[]): VerdictsInBrief => {
  const counts: StatusCounts = { short: 0, unsure: 0, met: 0, none: 0 };
  if (!piece.at(0)?.measure.target)
    return { counts: { ...counts, none: piece.length }, tooFewToJudge: 0, leading: piece.slice(0, 1) };
  const byKind = group(piece, (detailed) => (hasTooFewToJudge(detailed) ? "few" : detailed.result.status));
  const leaders = new Set<Result | undefined>();
  for (const alike of byKind.values()) {
    counts[alike[0].result.status] += alike.length;
    for (const leader of leadersAmong(alike.map(({ result }) => result))) leaders.add(leader);
  }
  const leading = piece.filter(({ result }) => leaders.has(result));
  return { counts, tooFewToJudge: byKind.get("few")?.length ?? 0, leading };
});

/** `results` are those of one measure. */
export const verdictsInBrief = memoized((results: readonly DetailedResult[]): VerdictsInBrief => {
  const briefs = briefsOfPieces(results);
  const counts: StatusCounts = { short: 0, unsure: 0, met: 0, none: 0 };
  let tooFewToJudge = 0;
  for (const brief of briefs) {
    for (const status of STATUSES) counts[status] += brief.counts[status];
    tooFewToJudge += brief.tooFewToJudge;
  }
  return { counts, tooFewToJudge, leading: concatenated(briefs.map(({ leading }) => leading)) };
});

export function leadingResults(results: readonly DetailedResult[]): Result[] {
  return verdictsInBrief(results).leading.map(({ result }) => result);
}
