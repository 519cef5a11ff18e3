// Points out that many p-values equal the significance level, where it matters that `power` rejects at p ≤ α.
import { greatest, rollups } from "d3-array";
import { rowAt, type RowList } from "../../dataset/row-list";
import { formatCount } from "../../format/numbers";
import { alphaOf, equalsAlpha } from "../../measures/significance";
import { builtInsOf } from "../../spec/measure-kinds";
import type { Measure, Study } from "../../spec/study";
import type { CheckedCell, RowCheck } from "./check";
import { formatShare, inParentheses, labelOf, shareOfCells, subjectOf } from "./wording";

/** Fewer ties than these move a rejection rate by less than the MCE that is usually asked of it. */
const MIN_TIES = 5;
const MIN_SHARE = 0.005;

interface Ties {
  ties: number;
  pValues: number;
}

/** A finding outlives an edit of the measures, so it counts the ties with each α only when that is first asked for. */
export type TiesWithAlpha = (alpha: number) => Ties;

const withoutPValues: TiesWithAlpha = () => ({ ties: 0, pValues: 0 });

function countTies(values: Float64Array, rows: RowList, alpha: number): Ties {
  const counts = { ties: 0, pValues: 0 };
  for (let position = 0; position < rows.size; position++) {
    const p = values[rowAt(rows, position)];
    if (!Number.isNaN(p)) counts.pValues++;
    if (equalsAlpha(p, alpha)) counts.ties++;
  }
  return counts;
}

/** Each α that `power` is worked out at, with the first measure that uses it. */
function alphasOf({ measures, level }: Study): [number, Measure][] {
  return rollups(
    measures.filter(({ of }) => builtInsOf(of).some(({ name }) => name === "power")),
    ([first]) => first,
    (measure) => alphaOf(measure.level ?? level),
  );
}

function shareOfTies({ findingOf }: CheckedCell, alpha: number): number {
  const { ties, pValues } = findingOf(pEqualsAlpha)(alpha);
  return ties < MIN_TIES ? 0 : ties / pValues;
}

/** The cells whose power rests on many p-values that equal α. */
export function cellsWithTies(study: Study, cells: readonly CheckedCell[]): CheckedCell[] {
  const alphas = alphasOf(study);
  return cells.filter((checked) => alphas.some(([alpha]) => shareOfTies(checked, alpha) >= MIN_SHARE));
}

export const pEqualsAlpha: RowCheck<TiesWithAlpha> = {
  stage: "usable rows",

  inspect({ cell, rows }) {
    const values = cell.values.get("p");
    if (!values) return withoutPValues;
    const known = new Map<number, Ties>();
    return (alpha) => {
      const counts = known.get(alpha) ?? countTies(values, rows, alpha);
      known.set(alpha, counts);
      return counts;
    };
  },

  problems(context) {
    const { study, cells } = context;
    return alphasOf(study).flatMap(([alpha, { span }]) => {
      const affected = cells.filter((checked) => shareOfTies(checked, alpha) >= MIN_SHARE);
      const worst = greatest(affected, (checked) => shareOfTies(checked, alpha));
      if (!worst) return [];
      const { ties, pValues } = worst.findingOf(pEqualsAlpha)(alpha);
      const message =
        `${formatCount(ties)} of ${formatCount(pValues)} p-values equal ${alpha}, or ${formatShare(ties / pValues)}` +
        `${inParentheses(labelOf(context, worst), shareOfCells(affected.length, cells.length, "affected"))}. ` +
        `They count as rejections, since the rule is p ≤ ${alpha}. That suits an exact test. If they were rounded, save more digits.`;
      return [{ code: "p-equals-alpha", severity: "information", message, span, subject: subjectOf(worst) }];
    });
  },
};
