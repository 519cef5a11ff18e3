// The bootstrap grouping prediction plot of Koehler, Brown and Haneuse (2009), section 4.3.
// It works out the MCE on random subsets of the replicates, and fits MCE = slope / √R to them.
import { shuffler } from "d3-array";
import { methodLabel } from "../../format/labels";
import type { Cell } from "../../protocol/result";
import type { Bgp, BgpPlot } from "../../protocol/views";
import type { Measure } from "../../spec/study";
import { requiredReplicates } from "../../stats/mce-formulas";
import { seededRandomIndex, type RandomIndex } from "../../stats/random";
import type { Task } from "../../task/task";
import type { Analysis } from "../analysis";
import type { DetailedResult } from "../detailed-result";
import { mceOf } from "../estimate/mce";
import { statisticOf } from "../estimate/statistic-of";
import type { MeasureSample } from "../estimate/unit-sample";
import { plottedInScenario, sampleLookup } from "../lookup";
import { isProportion } from "../nominal";
import { colourOf } from "../plots/colour";
import { finiteOrNull } from "../verdict/verdict";

/** The subsets' sizes, as shares of R. They are evenly spread in 1/√R, and none is so small that its MCE is mostly bias. */
const SUBSET_SHARES = [1 / 9, 1 / 6.25, 1 / 4, 1 / 2.25];
const MIN_SUBSET_SIZE = 10;
/** Subsets are drawn until they hold this many rows in all, since a larger one gives a steadier MCE. */
const ROWS_FOR_A_POINT = 40_000;
const MAX_REPEATS = 36;
/** Repeats average out the noise of a short bootstrap. */
const RESAMPLES_FOR_A_SUBSET = 100;

/**
 * Deals the replicates out into subsets, and shuffles again when too few are left. Each replicate thus counts about
 * equally often, which matters where a few rare events make the MCE.
 */
function* dealtSubsets(total: number, size: number, randomIndex: RandomIndex): Generator<Uint32Array, never> {
  const shuffle = shuffler(() => randomIndex(2 ** 31) / 2 ** 31);
  const positions = new Uint32Array(total).map((_, i) => i);
  for (;;) {
    shuffle(positions);
    for (let start = 0; start + size <= total; start += size) yield positions.slice(start, start + size).sort();
  }
}

/** Dependent draws must keep their order, so for them a subset is a run of consecutive rows. */
function* consecutiveSubsets(total: number, size: number, randomIndex: RandomIndex): Generator<Uint32Array, never> {
  for (;;) {
    const start = randomIndex(total - size + 1);
    yield Uint32Array.from({ length: size }, (_, i) => start + i);
  }
}

/**
 * The root mean square of the subsets' MCEs. A squared MCE is nearly unbiased, and its root is not: the plain mean
 * would be far too low for a rare event, which many subsets lack altogether.
 */
function* mceOfSubsets(measure: Measure, sample: MeasureSample, size: number, randomIndex: RandomIndex): Task<number> {
  const subsets = (measure.mce === "batch_means" ? consecutiveSubsets : dealtSubsets)(sample.size, size, randomIndex);
  const repeats = Math.min(MAX_REPEATS, Math.ceil(ROWS_FOR_A_POINT / size));
  let sumOfSquares = 0;
  for (let repeat = 0; repeat < repeats; repeat++) {
    const statistic = statisticOf(measure, sample.pick(subsets.next().value));
    const bootstrap = { resamples: RESAMPLES_FOR_A_SUBSET, seed: randomIndex(2 ** 31) };
    sumOfSquares += (yield* mceOf(statistic, measure.mce, bootstrap)) ** 2;
    yield;
  }
  // In a subset of n, p (1 − p) is too small on average by the factor 1 − 1/n, against 1 − 1/R in the whole sample.
  const isBinomial = isProportion(measure) && (measure.mce === "formula" || measure.mce === "robust");
  const shrinkage = isBinomial ? (1 - 1 / size) / (1 - 1 / sample.size) : 1;
  return Math.sqrt(sumOfSquares / repeats / shrinkage);
}

/** The least-squares slope of MCE on 1/√R, through the origin. */
export function slopeThroughOrigin(points: Bgp["points"]): number {
  const sum = (term: (point: Bgp["points"][number]) => number): number =>
    points.reduce((total, point) => total + term(point), 0);
  return sum(({ replicates, mce }) => mce / Math.sqrt(replicates)) / sum(({ replicates }) => 1 / replicates);
}

export function* bgpOf(analysis: Analysis, detailed: DetailedResult, sampleOf = sampleLookup(analysis)): Task<Bgp> {
  const { measure, result } = detailed;
  if (result.mce === null) return { points: [], slope: null, required: null };
  const sample = sampleOf(detailed);
  const randomIndex = seededRandomIndex(analysis.study.bootstrap.seed);
  // R⁺ counts the usable replicates of the level of `across` that has fewest, and so must the fit.
  const usableOf = (size: number): number => (size * result.replicates) / sample.size;
  const points: Bgp["points"] = [];
  for (const size of SUBSET_SHARES.map((share) => Math.round(share * sample.size))) {
    const mce = size < MIN_SUBSET_SIZE ? NaN : yield* mceOfSubsets(measure, sample, size, randomIndex);
    if (Number.isFinite(mce)) points.push({ replicates: usableOf(size), mce });
  }
  points.push({ replicates: result.replicates, mce: result.mce });
  const slope = slopeThroughOrigin(points);
  return { points, slope, required: finiteOrNull(requiredReplicates(1, slope, result.target ?? NaN)) };
}

export function* bgpPlot(analysis: Analysis, name: string, scenario?: Cell): Task<BgpPlot | null> {
  const { results } = plottedInScenario(analysis, name, scenario);
  if (results.length === 0) return null;
  const sampleOf = sampleLookup(analysis);
  const lines: BgpPlot["lines"] = [];
  for (const detailed of results) {
    const { result } = detailed;
    lines.push({
      label: methodLabel(result, analysis.factors),
      colour: colourOf(analysis, detailed),
      result,
      bgp: yield* bgpOf(analysis, detailed, sampleOf),
    });
  }
  return {
    measure: name,
    unit: results[0].measure.unit,
    scenario: results[0].scenario.levels,
    lines,
  };
}
