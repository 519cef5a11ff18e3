// Points out a coverage, type I error or bias that differs from its nominal value by more than Monte Carlo error.
// That is a finding about the method, and no fault of the study.
import { greatest, sum } from "d3-array";
import { cellLabel } from "../../format/labels";
import { formatMce, formatNumber, formatValue } from "../../format/numbers";
import type { Problem } from "../../protocol/problem";
import type { Factors } from "../../protocol/result";
import { constantOf } from "../../spec/expression/evaluate";
import type { Measure, Study } from "../../spec/study";
import { binomialTail, criticalValues, zQuantile } from "../../stats/distributions";
import { momentsOf } from "../../stats/moments";
import { concatenated, piecewise } from "../../task/pieces";
import { truthSource } from "../design";
import type { DetailedResult } from "../detailed-result";
import { isProportion, nominalOf } from "../nominal";
import type { ProblemContext, RowCheck } from "./check";
import { errorsOrEstimates } from "./values";
import { inParentheses, shareOfCells, subjectOf } from "./wording";

/** How often a sound study, of however many cells, may be said to be off. */
const FALSE_ALARM_RATE = 0.01;
const TESTED_MEASURES = new Set(["bias", "relative_bias", "coverage", "power"]);
/** A result within this share of the normal critical distance is far from significant, and needs no exact test. */
const PRESCREEN_SHARE = 0.7;

/** A sample that lacks its share of a long tail also understates its skewness. This was tuned by simulation. */
const SKEWNESS_MARGIN = 2;

interface NominalTest {
  detailed: DetailedResult;
  nominal: number;
  /** For a proportion, its `trialsOf`. */
  trials: number;
  /** Its `distanceOf`. */
  distance: number;
}

function skewnessOf(values: Float64Array): number {
  const { count, m2, m3 } = momentsOf(values);
  return (Math.sqrt(count) * m3) / m2 ** 1.5 || 0;
}

/**
 * The MCE that a mean would have if it were nominal. A sample with too few values from its long tail has both a mean
 * that is off and an MCE that is too small. Moving the mean by δ SDs towards that tail adds a share of δ × skewness to
 * the variance, which is exact for Poisson counts.
 */
function mceIfNominal({ detailed, nominal }: NominalTest, skewness: number): number {
  const { value, mce, replicates } = detailed.estimate;
  const shiftInSds = (nominal - value) / (mce * Math.sqrt(replicates));
  return mce * Math.sqrt(1 + Math.max(0, SKEWNESS_MARGIN * skewness * shiftInSds));
}

/** A relative bias averages the errors over the truth, so a negative truth reverses their skewness. */
function signOfTerms(study: Study, { measure, cells: { cell } }: DetailedResult): number {
  if (measure.of.kind !== "built-in" || measure.of.measure.name !== "relative_bias") return 1;
  const source = truthSource(study, cell);
  return (cell.values.get("truth")?.find(Number.isFinite) ?? (source && constantOf(source)) ?? 1) < 0 ? -1 : 1;
}

function isTested({ of, compare }: Measure): boolean {
  return of.kind === "built-in" && TESTED_MEASURES.has(of.measure.name) && !compare;
}

/** How many of its standard errors a result is from nominal, by the normal approximation. */
function distanceOf({ detailed: { measure, estimate }, nominal, trials }: NominalTest): number {
  const nullError = isProportion(measure) ? Math.sqrt((nominal * (1 - nominal)) / trials) : estimate.mce;
  return Math.abs(estimate.value - nominal) / nullError;
}

/**
 * A result is tested only if it has a nominal value and an MCE that can be trusted. Of each piece's tests, only those
 * are kept that could fail in a study of one test.
 */
const testsOfPieces = piecewise((piece: readonly DetailedResult[], study: Study) => {
  const doubtful: NominalTest[] = [];
  const leastDistance = PRESCREEN_SHARE * zQuantile(1 - FALSE_ALARM_RATE / 2);
  let count = 0;
  for (const detailed of piece.length > 0 && isTested(piece[0].measure) ? piece : []) {
    const { measure, estimate, fault, cells } = detailed;
    if (estimate.replicates < study.minReplicates || !estimate.reliability || fault) continue;
    // A rare event that has yet to occur gives a mean no MCE to be measured by.
    if (estimate.mce === 0 && !isProportion(measure)) continue;
    const nominal = nominalOf({ study }, measure, cells.cell);
    if (nominal === null) continue;
    count++;
    const test = { detailed, nominal, trials: trialsOf(study, detailed), distance: 0 };
    test.distance = distanceOf(test);
    if (test.distance > leastDistance) doubtful.push(test);
  }
  return { count, doubtful };
});

/**
 * The number of independent trials that a proportion is worth. Where each unit gives several correlated rows, it is the
 * number that would give the same MCE.
 */
function trialsOf(study: Study, { measure, estimate: { value, mce, replicates } }: DetailedResult): number {
  const hasOneRowPerUnit = !measure.across && study.cluster.length === 0;
  return hasOneRowPerUnit || !(mce > 1e-12) ? replicates : Math.max(1, Math.round((value * (1 - value)) / mce ** 2));
}

/** A two-sided t test that allows for skewness for a mean, and an exact binomial test for a proportion. */
function isOff(
  test: NominalTest,
  skewnessIn: (test: NominalTest) => number,
  alpha: number,
  criticalValue: (df: number) => number,
): boolean {
  if (test.distance <= PRESCREEN_SHARE * criticalValue(NaN)) return false;
  const { detailed, nominal, trials } = test;
  const { measure, estimate } = detailed;
  const { value, mce, replicates } = estimate;
  const failsTTest = (error: number): boolean => Math.abs(value - nominal) > criticalValue(replicates - 1) * error;
  if (!isProportion(measure)) return failsTTest(mceIfNominal(test, skewnessIn(test)));
  const failsExactTest = binomialTail(Math.round(value * trials), trials, nominal) < alpha / 2;
  // The exact test assumes a known number of independent trials, and those of `batch_means` are not independent.
  const isExact = trials === replicates && measure.mce !== "batch_means";
  return failsExactTest && (isExact || failsTTest(mce));
}

type TestContext = Pick<ProblemContext, "study" | "checks" | "byMeasure">;

/** One measure's results that are off, and how many were tested. */
interface MeasureOutcome {
  off: NominalTest[];
  tested: number;
}

function testEveryMeasure({ study, checks, byMeasure }: TestContext): MeasureOutcome[] {
  const skewnessIn = ({ detailed }: NominalTest): number =>
    checks.of(detailed.cells.cell).findingOf(offNominal) * signOfTerms(study, detailed);
  const testsByMeasure = [...byMeasure.values()].map((results) => {
    const pieces = testsOfPieces(results, study);
    return {
      tested: sum(pieces, ({ count }) => count),
      doubtful: concatenated(pieces.map(({ doubtful }) => doubtful)),
    };
  });
  // Bonferroni's correction shares the false alarms out among all the tests.
  const alpha =
    FALSE_ALARM_RATE /
    Math.max(
      1,
      sum(testsByMeasure, ({ tested }) => tested),
    );
  const criticalValue = criticalValues(1 - alpha);
  return testsByMeasure.map(({ tested, doubtful }) => ({
    off: doubtful.filter((test) => isOff(test, skewnessIn, alpha, criticalValue)),
    tested,
  }));
}

/** The results that the check counts as off, for a table to mark. */
export function offNominalResults(context: TestContext): Set<DetailedResult> {
  return new Set(testEveryMeasure(context).flatMap(({ off }) => off.map(({ detailed }) => detailed)));
}

function measureProblems({ off, tested }: MeasureOutcome, factors: Factors): Problem[] {
  const worst = greatest(off, ({ detailed, nominal }) => Math.abs(detailed.estimate.value - nominal));
  if (!worst) return [];
  const { measure, result } = worst.detailed;
  const isTypeIError = measure.of.kind === "built-in" && measure.of.measure.nominal === "size";
  const message =
    `${isTypeIError ? `The type I error (${measure.name})` : measure.name} is ${formatValue(result, measure.unit)} with MCE ${formatMce(result.mce, measure.unit)}, ` +
    `which differs from ${formatNumber(worst.nominal, measure.unit)} by more than Monte Carlo error` +
    `${inParentheses(cellLabel(result, factors), shareOfCells(off.length, tested, "off"))}. That is a finding about the method, not a lack of replicates.`;
  return [{ code: "off-nominal", severity: "information", message, span: measure.span, subject: subjectOf(result) }];
}

/** The finding is the skewness of the cell's errors. */
export const offNominal: RowCheck<number> = {
  stage: "usable rows",

  inspect({ cell, rows }) {
    const errors = errorsOrEstimates(cell, rows);
    return errors ? skewnessOf(errors) : 0;
  },

  problems: (context) => testEveryMeasure(context).flatMap((outcome) => measureProblems(outcome, context.factors)),
};
