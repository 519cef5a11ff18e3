// Points out a block of replicate ids that no row has, as a lost job leaves. Scattered ids are taken for failures.
import { group, max, min, pairs } from "d3-array";
import { namesInConditions } from "../../dataset/excluded-scenarios";
import type { Numbering } from "../../dataset/numbering";
import {
  countIn,
  gapsBetween,
  greatestCommonDivisor,
  joinStretches,
  MIN_MISSING_IDS,
  type Stretch,
} from "../../dataset/stretches";
import { shortList } from "../../format/suggest";
import { wordsOf } from "../../format/text";
import type { Check, CheckedCell, ProblemContext } from "./check";
import { describeGaps, MAX_GAPS_NAMED, settingLabel } from "./wording";

/** The chance, in a whole study, that independent failures leave a block long enough to be named. */
const FALSE_ALARM_RATE = 0.001;
/** Where a larger share of the ids is missing, in blocks or scattered, they are not taken to count. This is a judgement. */
const MAX_SHARE_MISSING = 0.5;

interface NumberedCell extends Numbering, Pick<CheckedCell, "cell" | "levels"> {}

function rangeOf(cells: readonly NumberedCell[]): Stretch {
  const ends = cells.flatMap(({ stretches }) => [stretches[0], stretches[stretches.length - 1]]);
  return joinStretches(ends, Infinity)[0];
}

/** Tells whether each stretch starts a block of its own, as ids such as 1000 × job + replicate do. */
function startsRegularly(stretches: readonly Stretch[]): boolean {
  const distances = pairs(stretches, (a, b) => b.first - a.first);
  const period = min(distances) ?? 0;
  return (
    distances.length > 1 &&
    distances.every((distance) => distance % period === 0) &&
    stretches.every(({ first, last }) => last - first < period)
  );
}

/** The blocks that none of these cells has, and that are not in `leftOut`. */
function blocksMissingIn(cells: readonly NumberedCell[], leftOut: readonly Stretch[], rowCount: number): Stretch[] {
  const stride = min(cells, ({ step }) => step || undefined) ?? 1;
  const own = cells.flatMap(({ stretches }) => stretches);
  const { first: lowest, last: highest } = rangeOf(cells);
  const stretches = joinStretches(
    [...own, ...leftOut.filter(({ first, last }) => last > lowest && first < highest)],
    stride * MIN_MISSING_IDS,
  );
  if (stretches.length === 1 || startsRegularly(stretches)) return [];
  const step = own.reduce((divisor, { first }) => greatestCommonDivisor(first - lowest, divisor), stride);
  const gaps = gapsBetween(stretches, step);
  const failureRate = max(cells, (one) => Math.max(0, 1 - one.cell.size / countIn(one.stretches, one.step || 1))) ?? 0;
  if (
    Math.max(failureRate, countIn(gaps, step) / countIn([{ first: lowest, last: highest }], step)) > MAX_SHARE_MISSING
  )
    return [];
  const longestByChance = Math.log(FALSE_ALARM_RATE / rowCount) / Math.log(failureRate);
  return gaps.filter((gap) => countIn([gap], stride) > longestByChance);
}

/** For each scenario, or for the study where the ids run on from one scenario to the next, the missing blocks. */
function missingBlocks(context: ProblemContext, cells: readonly NumberedCell[]): { place: string; gaps: Stretch[] }[] {
  const { study, factors, dataset } = context;
  const scenarios = [...group(cells, ({ cell }) => cell.settingKey).values()];
  const ranges = scenarios.map(rangeOf);
  const runOn = scenarios.length > 1 && new Set(ranges.map(({ first }) => first)).size === scenarios.length;
  // A `where` on factors takes whole cells, which leaves gaps only among ids that run on from cell to cell.
  const factorNames = [...factors.scenario, ...factors.method];
  const takesWholeCells = namesInConditions(study).every((names) => names.every((name) => factorNames.includes(name)));
  const leftOut = takesWholeCells && scenarios.length > 1 && !runOn ? [] : joinStretches(dataset.idsLeftOut, 1);
  if (runOn) {
    // Each scenario may start from a round number, so what lies between two of them is not missing.
    const covered = joinStretches(ranges, 1);
    const between = gapsBetween(covered, 1);
    return [{ place: "", gaps: blocksMissingIn(cells, [...leftOut, ...between], dataset.rows) }];
  }
  return scenarios.map((own) => ({
    place: settingLabel(study, own[0].levels),
    gaps: blocksMissingIn(own, leftOut, dataset.rows),
  }));
}

export const missingIds: Check = {
  problems(context) {
    const { study, dataset } = context;
    // A cell whose rows are all still to come has no ids.
    const withRows = context.cells.filter(({ cell }) => cell.size > 0);
    const numberings = withRows.map(({ cell }) => dataset.numberingOf(cell));
    const areSeeds = study.replicate.some(({ value }) => wordsOf(value).includes("seed"));
    if (areSeeds || !numberings.every((numbering) => numbering !== undefined)) return [];
    // Nearly every study counts each cell's replicates from one number, without a gap.
    if (
      numberings.every(
        ({ stretches }) => stretches.length === 1 && stretches[0].first === numberings[0].stretches[0].first,
      )
    )
      return [];
    const cells = withRows.map(({ cell, levels }, i) => ({
      cell,
      levels,
      step: numberings[i].step,
      stretches: numberings[i].stretches,
    }));
    const described = describeGaps(missingBlocks(context, cells), "scenario", (gaps) =>
      shortList(gaps, ({ first, last }) => `${first}–${last}`, MAX_GAPS_NAMED),
    );
    if (!described) return [];
    const message = `Later replicates have rows, but these have none so far: ${described}. They may still be running, or their job may have failed.`;
    return [{ code: "gap", severity: "information", message, span: study.replicate[0].span }];
  },
};
