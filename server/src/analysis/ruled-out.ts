// Finds the cells that a measure's `where` excludes by their place in the design, however many replicates are run.
import type { CellRows } from "../dataset/dataset";
import { whereSlotOf } from "../dataset/slots";
import type { Measure, Study } from "../spec/study";
import { joinPieces, piecewise } from "../task/pieces";
import type { DetailedResult } from "./detailed-result";
import { criteriaOf } from "./measure-where";

/** A truth from a column may be drawn afresh for each replicate, so it counts as fixed only once enough rows agree. */
function hasFixedTruth(study: Study, { values, size }: CellRows): boolean {
  const truths = values.get("truth")?.subarray(0, size);
  return !truths || (size >= study.minReplicates && truths.every((truth) => truth === truths[0]));
}

export function isRuledOut(study: Study, measure: Measure, cell: CellRows): boolean {
  const slot = whereSlotOf(measure, study);
  if (!measure.where || slot === undefined || cell.values.get(slot)?.[0] !== 0) return false;
  return criteriaOf(study, measure, cell).every(
    (criterion) => criterion === "factor" || (criterion === "truth" && hasFixedTruth(study, cell)),
  );
}

const wantedPieces = piecewise((piece: readonly DetailedResult[], study: Study) =>
  piece.filter(({ measure, members }) =>
    members.some(({ cell, versus = cell }) => ![cell, versus].some((side) => isRuledOut(study, measure, side))),
  ),
);

/** A `where` that rules out every result is a mistake. Its results then stay, so that its target stays open. */
export function withoutRuledOut(study: Study, results: DetailedResult[]): DetailedResult[] {
  const wanted = joinPieces(wantedPieces(results, study));
  return wanted.length > 0 ? wanted : results;
}
