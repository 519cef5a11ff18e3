// The sentences on what was left out of a study's figures, and what was kept in spite of a warning.
import { max, sum } from "d3-array";
import {
  cellName,
  cellsWithTies,
  describeLackOfSe,
  describeSources,
  failedReplicates,
  mixedCellsOf,
  nameOf,
  outlier,
  repeatedResults,
  worstSkipOf,
  type Analysis,
  type CheckedCell,
} from "../analysis";
import { formatCount, formatNumber, plural } from "../format/numbers";
import { joinWithAnd } from "../format/suggest";
import type { ProblemCode } from "../protocol/problem";
import { hasReduction } from "../spec/measure-kinds";

const was = (count: number): string => (count === 1 ? "was" : "were");

function sumOverCells({ checks }: Analysis, countIn: (cell: CheckedCell) => number): number {
  return sum(checks.cells, countIn);
}

function failureSentences(analysis: Analysis): string[] {
  const { study, checks, design, cellCount } = analysis;
  const failed = sumOverCells(analysis, (cell) => cell.failed);
  // Rows that were taken as not yet run may be failures, so the claim covers only the others.
  const hasRowsToCome = analysis.dataset.problems.some(({ code }) => code === "not-yet-run");
  if (failed === 0) return [`No failed fit was recorded${hasRowsToCome ? " among the replicates analysed" : ""}.`];
  const maxFailureRate = max(checks.cells, (cell) => cell.failed / cell.present) ?? 0;
  const rate = `${cellCount > 1 ? "up to " : ""}${formatNumber(maxFailureRate, "percent", 3)}${cellCount > 1 ? " in one cell" : ""}`;
  const forAll = study.failures === "drop_for_all_methods";
  const scope = design.methods.size < 2 ? "" : forAll ? " for every method" : " for the method concerned only";
  const isCounted = study.measures.some(({ of }) => of.kind === "built-in" && of.measure.countsFailures);
  const exceptions = [
    ...(isCounted ? ["the failure rate"] : []),
    ...study.measures.flatMap((measure) => (measure.ifFailed === undefined ? [] : nameOf(analysis, measure))),
  ];
  const reduced = study.measures.flatMap((measure) =>
    hasReduction(measure.of) && measure.ifFailed === undefined ? nameOf(analysis, measure) : [],
  );
  const fits = plural(
    sumOverCells(analysis, (cell) => cell.present),
    "fit",
  );
  return [
    `Of ${fits}, ${formatCount(failed)} failed (${rate}); a replicate with a failed fit was excluded${scope}` +
      `${exceptions.length > 0 ? `, except from ${joinWithAnd(exceptions)}` : ""}.`,
    ...(reduced.length > 0 ? [`A replicate that failed at any level was excluded from ${joinWithAnd(reduced)}.`] : []),
  ];
}

function skipSentences(analysis: Analysis): string[] {
  const clauses = [...analysis.byMeasure.values()].flatMap((results) => {
    const worst = worstSkipOf(results);
    if (!worst) return [];
    const count = `${formatCount(worst.skipped)} of ${formatCount(worst.total)}`;
    const where = results.length > 1 ? " in the cell most affected" : "";
    return `${nameOf(analysis, worst.detailed.measure)} (${count}${where})`;
  });
  if (clauses.length === 0) return [];
  return [`Replicates that had not failed but lacked a value were left out of ${joinWithAnd(clauses)}.`];
}

function lackOfSeSentences({ study, factors, checks }: Analysis): string[] {
  const who = describeLackOfSe({ study, factors, cells: checks.cells }, (cell) => cellName(study, cell, factors));
  if (who === undefined) return [];
  return [
    `No standard error was available${who}; this was not counted as a failure, and the measures that need one were omitted.`,
  ];
}

function tieSentences({ study, checks }: Analysis): string[] {
  if (cellsWithTies(study, checks.cells).length === 0) return [];
  return ["P-values equal to the significance level were counted as rejections."];
}

function pairingSentences({ byMeasure }: Analysis): string[] {
  const hasUnpaired = [...byMeasure.values()]
    .flat()
    .some(({ cells, estimate, result }) => cells.versus && !estimate.impossible && result.replicates < result.present);
  return hasUnpaired ? ["Comparisons of two methods used only the replicates that both had."] : [];
}

function levelSentences(analysis: Analysis): string[] {
  const namesOf = (count: "incomplete" | "absentLevels"): string =>
    joinWithAnd(
      [...analysis.byMeasure.values()].flatMap((results) =>
        results.some(({ estimate }) => estimate.account[count]) ? nameOf(analysis, results[0].measure) : [],
      ),
    );
  const [incomplete, absent] = [namesOf("incomplete"), namesOf("absentLevels")];
  return [
    incomplete && `For ${incomplete}, a replicate with no result at some level counted with the levels that it had.`,
    absent && `For ${absent}, a level at which a method had no results was left out for that method.`,
  ].filter(Boolean);
}

function absenceSentences(analysis: Analysis): string[] {
  if (sumOverCells(analysis, (cell) => cell.findingOf(failedReplicates).absent) === 0) return [];
  const forAll = analysis.study.failures === "drop_for_all_methods";
  const handling = forAll ? "excluded for every method" : "kept for the methods that had one";
  return [`Replicates with no result for some method were ${handling}.`];
}

function outlierSentences(analysis: Analysis): string[] {
  const { action, estimate, se } = analysis.study.outliers;
  const found = analysis.checks.cells.flatMap((cell) => cell.findingOf(outlier));
  if (found.length === 0) return ["No fit was excluded as an outlier."];
  const rules = [
    { role: "estimate", text: `an estimate more than ${estimate} robust SDs from the median` },
    { role: "se", text: `a standard error more than ${se} times the typical one` },
  ].flatMap(({ role, text }) => (found.some((one) => one.role === role) ? text : []));
  const handling = action === "drop" ? "excluded" : "kept";
  return [`${plural(found.length, "outlying fit")}, with ${rules.join(" or ")}, ${was(found.length)} ${handling}.`];
}

function repeatSentences(analysis: Analysis): string[] {
  const repeated = sumOverCells(analysis, (cell) => cell.findingOf(repeatedResults).copies.length);
  const duplicateIdCount = sumOverCells(analysis, (cell) => cell.findingOf(repeatedResults).duplicateIds.length);
  return [
    repeated > 0
      ? `${plural(repeated, "row")} repeated earlier results and ${was(repeated)} not counted again.`
      : "No repeated results were detected.",
    duplicateIdCount > 0 &&
      `${plural(duplicateIdCount, "row")} reused a replicate's number with a different result and ${was(duplicateIdCount)} kept.`,
  ].filter((sentence) => sentence !== false);
}

function mixingSentences({ study, checks }: Analysis): string[] {
  const mixed = mixedCellsOf(study, checks.cells);
  if (mixed.length === 0) return [];
  const sources = describeSources(mixed.flatMap(({ differences }) => differences));
  return [`In ${plural(mixed.length, "cell")}, results that differed by ${sources} beyond chance were pooled.`];
}

const INPUT_PROBLEM_SENTENCES: [ProblemCode, string][] = [
  ["bad-row", "Rows that could not be read were counted as failed where their cell was known, and otherwise left out."],
  ["not-yet-run", "Rows at the end of a file that were empty or held only zeros were taken as not yet run."],
  ["suspicious-zeros", "A long run of zeros at the end of a file was counted as results."],
];

/** The sentences come from the checks' results and the files, and not from the warnings, which `ignore` can silence. */
export function exclusions(analysis: Analysis): string[] {
  const codes = new Set(analysis.dataset.problems.map(({ code }) => code));
  return [
    ...failureSentences(analysis),
    ...INPUT_PROBLEM_SENTENCES.flatMap(([code, sentence]) => (codes.has(code) ? sentence : [])),
    ...[
      skipSentences,
      lackOfSeSentences,
      absenceSentences,
      levelSentences,
      pairingSentences,
      outlierSentences,
      repeatSentences,
      mixingSentences,
      tieSentences,
    ].flatMap((sentences) => sentences(analysis)),
  ];
}
