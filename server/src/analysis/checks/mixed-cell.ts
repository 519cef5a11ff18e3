// Finds a cell whose rows fall into groups that differ beyond chance: by file, by row name or by list name.
import { greatest, groups } from "d3-array";
import type { Study } from "../../spec/study";
import { compareGroups, groupTotals, serialInflation } from "../../stats/group-differences";
import { binValues, scoresOf } from "../../stats/rank-scores";
import type { CellContext, CheckedCell, ObjectingCheck } from "./check";
import { adviceFor, fixesFor } from "./mixed-cell-advice";
import { bearsOn, quantitiesOf } from "./quantities";
import { finestGroups, rowGroupsOf, type GroupSource } from "./row-groups";
import { describeTypicalValues, groupsToName } from "./typical-values";
import { inParentheses, labelOf, listed, shareOfCells, subjectOf } from "./wording";

/** At most this share of sound studies, of however many cells, may be said to have a mixed cell. */
const FALSE_ALARM_RATE = 0.01;
/** In groups that are smaller than this on average, a Markov chain would not show, so it cannot be ruled out. */
const MIN_ROWS_TO_SHOW_CHAIN = 8;

/** One way in which one stored value differs between a cell's groups. */
export interface Difference {
  sources: GroupSource[];
  slot: string;
  /** Minus the logarithm of the p-value, which allows for the cell's other tests. */
  evidence: number;
  /** The evidence that is left if the rows are taken to be a Markov chain. */
  evidenceInChain: number;
  /** A clause that gives the groups' typical values. */
  typicalValues: string;
}

/** Bonferroni's correction shares the false alarms out among the cells. */
const minEvidence = (cellCount: number): number => Math.log(cellCount / FALSE_ALARM_RATE);

function findDifferences(context: CellContext): Difference[] {
  const splits = rowGroupsOf(context);
  if (splits.length === 0) return [];
  const finest = finestGroups(splits);
  if (!splits.includes(finest)) splits.push(finest);
  const tests = quantitiesOf(context).flatMap((quantity) => {
    const binned = binValues(quantity.values);
    return scoresOf(binned).flatMap((scores) => splits.map((split) => ({ quantity, binned, scores, split })));
  });
  const allowance = Math.log(tests.length);
  return tests.flatMap(({ quantity, binned, scores, split }): Difference[] => {
    const totals = groupTotals(binned, scores, split);
    const { evidence, oddGroup } = compareGroups(binned, scores, totals);
    if (evidence - allowance < minEvidence(1)) return [];
    const { isChain, inflation } = serialInflation(binned, scores, finest);
    const mayBeChain = isChain || binned.count < MIN_ROWS_TO_SHOW_CHAIN * split.count;
    const evidenceInChain = compareGroups(binned, scores, totals, inflation).evidence - allowance;
    return [
      {
        sources: split.sources,
        slot: quantity.slot,
        evidence: mayBeChain ? evidenceInChain : evidence - allowance,
        evidenceInChain,
        typicalValues: describeTypicalValues(quantity, scores.aspect, split, groupsToName(totals, oddGroup)),
      },
    ];
  });
}

function beyondChance(differences: readonly Difference[], study: Study, cellCount: number): Difference[] {
  const isChain = study.measures.some(({ mce }) => mce === "batch_means");
  return differences.filter(
    ({ evidence, evidenceInChain }) => (isChain ? evidenceInChain : evidence) >= minEvidence(cellCount),
  );
}

/** "file and row name". */
export function describeSources(differences: readonly Difference[]): string {
  return listed([...new Set(differences.flatMap(({ sources }) => sources.map(({ kind }) => kind)))]);
}

/** The cells whose groups differ, among all the cells of a study. */
export function mixedCellsOf(
  study: Study,
  cells: readonly CheckedCell[],
): { checked: CheckedCell; differences: Difference[] }[] {
  return cells
    .filter(({ isDoubted }) => isDoubted)
    .map((checked) => ({ checked, differences: beyondChance(checked.findingOf(mixedCell), study, cells.length) }))
    .filter(({ differences }) => differences.length > 0);
}

/** The clearest difference by each source. Combinations are told only when no source differs by itself. */
function differencesToTell(differences: readonly Difference[]): Difference[] {
  const simple = differences.filter(({ sources }) => sources.length === 1);
  return groups(simple.length > 0 ? simple : differences, ({ sources }) => sources).flatMap(
    ([, ofSource]) => greatest(ofSource, ({ evidence }) => evidence) ?? [],
  );
}

export const mixedCell: ObjectingCheck<Difference> = {
  stage: "one row for each unit",

  inspect: findDifferences,

  object(doubts, measure, study, cellCount) {
    const differences = beyondChance(doubts, study, cellCount).filter((one) => bearsOn(measure, one.slot, study));
    if (differences.length === 0) return undefined;
    const text = `its rows differ by ${describeSources(differencesToTell(differences))} beyond chance, so they are not replicates of one thing`;
    return { code: "mixed-cell", text, isPermanent: true };
  },

  problems(context) {
    const mixed = mixedCellsOf(context.study, context.cells);
    const worst = greatest(mixed, ({ differences }) => Math.max(...differences.map(({ evidence }) => evidence)));
    if (!worst) return [];
    const told = differencesToTell(worst.differences);
    const where = inParentheses(
      labelOf(context, worst.checked),
      shareOfCells(mixed.length, context.cells.length, "affected"),
    );
    const sources = told.flatMap((difference) => difference.sources);
    const advice = adviceFor(sources, context);
    const [fix, ...otherFixes] = fixesFor(sources, context);
    const message =
      `Rows that are pooled in one cell differ by ${describeSources(told)} beyond chance${where}: ` +
      `${told.map(({ typicalValues }) => typicalValues).join("; ")}. ${advice}`;
    return [{ code: "mixed-cell", severity: "warning", message, subject: subjectOf(worst.checked), fix, otherFixes }];
  },
};
