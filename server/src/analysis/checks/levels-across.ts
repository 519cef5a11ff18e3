// Says where the levels of a measure's `across` lack rows, or cannot be matched replicate by replicate.
import { greatest, max } from "d3-array";
import type { FileProblem } from "../../dataset/dataset";
import { cellLabel } from "../../format/labels";
import { formatCount, plural } from "../../format/numbers";
import type { DetailedResult } from "../detailed-result";
import type { Check, ProblemContext } from "./check";
import { inParentheses, listed, shareOfCells } from "./wording";

function measureProblems({ factors }: ProblemContext, results: readonly DetailedResult[]): FileProblem[] {
  const { name, span, across } = results.at(0)?.measure ?? {};
  if (!across) return [];
  const levels = `of ${listed(across)}`;
  const worstBy = (size: (detailed: DetailedResult) => number): [DetailedResult, string] | undefined => {
    const affected = results.filter((detailed) => size(detailed) > 0);
    const worst = greatest(affected, size);
    const share = shareOfCells(affected.length, results.length, "affected");
    return worst && [worst, inParentheses(cellLabel(worst.result, factors), share)];
  };

  const unmatched = worstBy(({ estimate }) => Number(estimate.account.mismatch !== undefined));
  if (unmatched) {
    const cause =
      unmatched[0].estimate.account.mismatch === "no id in common"
        ? `some levels ${levels} have no replicate id in common with the others`
        : `the levels ${levels} have different numbers of rows, and no id that tells the replicates apart`;
    const message = `${name} cannot tell which rows are of the same replicate: ${cause}${unmatched[1]}. Under "columns", give as "replicate" a column that is the same in all the rows of one data set.`;
    return [{ code: "invalid-spec", severity: "error", message, span }];
  }

  const problems: FileProblem[] = [];
  const absent = worstBy(({ estimate }) => estimate.account.absentLevels ?? 0);
  if (absent) {
    const message = `${name} leaves out ${plural(absent[0].estimate.account.absentLevels ?? 0, "level")} ${levels} for which a method has no row${absent[1]}. Its values for different methods are then not over the same levels.`;
    problems.push({ code: "missing-values", severity: "warning", message, span });
  }
  const most = max(results, ({ sources }) => sources.length) ?? 0;
  const ragged = worstBy(({ sources }) => most - sources.length);
  if (ragged) {
    const message = `${name} is over ${plural(most, "level")} ${levels} in some scenarios, but only ${formatCount(ragged[0].sources.length)} in another${ragged[1]}. The other levels have no rows there.`;
    problems.push({ code: "missing-values", severity: "information", message, span });
  }
  const incomplete = worstBy(({ estimate }) => estimate.account.incomplete ?? 0);
  if (incomplete) {
    const count = formatCount(incomplete[0].estimate.account.incomplete ?? 0);
    const message = `In ${name}, some level ${levels} has no row in ${count} of the replicates${incomplete[1]}. Each counts with the rows that it has, which is right for a trial that stopped early, but not for a fit that failed.`;
    problems.push({ code: "missing-values", severity: "information", message, span });
  }
  return problems;
}

export const levelsAcross: Check = {
  problems: (context) => [...context.byMeasure.values()].flatMap((results) => measureProblems(context, results)),
};
