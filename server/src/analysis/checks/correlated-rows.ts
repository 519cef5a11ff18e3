// Finds rows that share an id, or a part of one, and are correlated, as the terms of one fit or the draws from one
// population are. Each row is then not a replicate of its own. The order of the rows plays no part.
import { sort } from "d3-array";
import { formatTimes } from "../../format/numbers";
import type { Measure } from "../../spec/study";
import { compareGroups, designEffect, groupTotals, serialInflation } from "../../stats/group-differences";
import { binValues, scoresOf, type Aspect } from "../../stats/rank-scores";
import type { CellContext, ObjectingCheck } from "./check";
import { distrustedResults, distrustProblems } from "./distrust";
import { idGroupsOf, type SharedId } from "./id-groups";
import { bearsOn, quantitiesOf } from "./quantities";
import { listed } from "./wording";

/** At most this share of sound studies, of however many cells, may be said to have correlated rows. */
const FALSE_ALARM_RATE = 0.002;
/** A smaller inflation would hardly change a verdict, however certain it is. */
const MIN_INFLATION = 1.1;
/** The MCE of these measures is right so long as the estimates themselves are uncorrelated. */
const MEANS_OF_ESTIMATES = new Set(["mean", "bias", "relative_bias"]);

/** One stored value that is alike in the rows that share something of their id. */
interface Correlation extends SharedId {
  slot: string;
  aspect: Aspect;
  /** True when there are fewer groups than rows in a group, so that the groups may be estimands or Markov chains. */
  hasFewGroups: boolean;
  /** Minus the logarithm of the p-value, which allows for the cell's other tests. */
  evidence: number;
  /** The evidence that is left if each large group is taken to be a Markov chain. */
  evidenceInChain: number;
  /** The square root of the design effect. */
  inflation: number;
}

/** Bonferroni's correction shares the false alarms out among the cells. */
const minEvidence = (cellCount: number): number => Math.log(cellCount / FALSE_ALARM_RATE);

function findCorrelations(context: CellContext): Correlation[] {
  const splits = idGroupsOf(context);
  if (splits.length === 0) return [];
  const tests = quantitiesOf(context).flatMap(({ slot, values }) => {
    const binned = binValues(values);
    return scoresOf(binned).flatMap((scores) => splits.map(([id, groups]) => ({ slot, binned, scores, id, groups })));
  });
  const allowance = Math.log(tests.length);
  return tests.flatMap(({ slot, binned, scores, id, groups }): Correlation[] => {
    const totals = groupTotals(binned, scores, groups);
    const inflation = Math.sqrt(designEffect(totals));
    if (!(inflation > MIN_INFLATION)) return [];
    const evidenceAt = (serial?: number): number => compareGroups(binned, scores, totals, serial).evidence - allowance;
    const evidence = evidenceAt();
    if (evidence < minEvidence(1)) return [];
    const hasFewGroups = groups.count ** 2 < binned.count;
    const evidenceInChain = hasFewGroups ? evidenceAt(serialInflation(binned, scores, groups).inflation) : evidence;
    return [{ ...id, slot, aspect: scores.aspect, hasFewGroups, evidence, evidenceInChain, inflation }];
  });
}

function isHarmlessTo({ of }: Measure, { slot, aspect }: Correlation): boolean {
  const isMean = of.kind === "built-in" && MEANS_OF_ESTIMATES.has(of.measure.name);
  return isMean && (slot !== "estimate" || aspect !== "location");
}

const asYaml = (names: readonly string[]): string => (names.length === 1 ? names[0] : `[${names.join(", ")}]`);

function adviceFor({ shared, others, spansFiles, hasFewGroups }: Correlation): string {
  if (spansFiles)
    return "If the files are estimands or settings, write {name} in results for the part of the path that differs, add name to scenario, and average with across: name. If they are jobs, check their seeds.";
  const factors = hasFewGroups ? shared : others;
  const forFactors =
    others.length === 0
      ? "If a column tells them apart as estimands or settings, make it the estimand or a scenario, and name it in a measure's across to average over it."
      : `If the levels of ${listed(factors)} are estimands or settings, move ${listed(factors)} from replicate to estimand or scenario, and average with across: ${asYaml(factors)}.`;
  const forDraws = `If the rows are draws within each ${listed(shared)}, write cluster: ${asYaml(shared)} under columns.`;
  return hasFewGroups
    ? `${forDraws} ${forFactors} For Markov chains use mce: batch_means.`
    : `${forFactors} ${forDraws}`;
}

export const correlatedRows: ObjectingCheck<Correlation> = {
  stage: "one row for each unit",

  inspect: findCorrelations,

  object(doubts, measure, study, cellCount) {
    const significant = doubts
      .filter((one) => (measure.mce === "batch_means" ? one.evidenceInChain : one.evidence) >= minEvidence(cellCount))
      .filter((one) => bearsOn(measure, one.slot, study) && !isHarmlessTo(measure, one));
    // Where both a replicate's rows and a term's rows are alike, it is the replicate that is drawn at random.
    const told = sort(
      significant,
      ({ hasFewGroups }) => hasFewGroups,
      ({ inflation }) => -inflation,
    ).at(0);
    if (!told) return undefined;
    const { shared, spansFiles, inflation } = told;
    const rows = `rows with the same ${listed(shared)}${spansFiles ? " in different files" : ""}`;
    const text = `${rows} are correlated, so the true MCE is about ${formatTimes(inflation)} as large`;
    return { code: "dependent-replicates", text, advice: adviceFor(told), inflation, isPermanent: true };
  },

  problems: (context) =>
    distrustProblems(
      context,
      distrustedResults(context).filter(
        ({ reason, detailed }) => reason.kind === "dependent-replicates" && detailed.verdictInputs.objection?.advice,
      ),
      { code: "dependent-replicates", advice: ({ verdictInputs }) => verdictInputs.objection?.advice ?? "" },
    ),
};
