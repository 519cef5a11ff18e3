// The running plot: each method's estimate of a measure, with its Monte Carlo band, as the replicates accumulate.
import type { ResultFile } from "../../dataset/dataset";
import { positionsWhere } from "../../dataset/row-list";
import { methodLabel } from "../../format/labels";
import type { Cell } from "../../protocol/result";
import type { RunningLine, RunningPlot, RunningPoint } from "../../protocol/views";
import type { Measure } from "../../spec/study";
import { zQuantile } from "../../stats/distributions";
import { valueOf } from "../../stats/statistic";
import type { Task } from "../../task/task";
import type { Analysis } from "../analysis";
import { notBegunAsResultsSpell } from "../declared-design";
import { mceOf } from "../estimate/mce";
import { statisticOf } from "../estimate/statistic-of";
import type { MeasureSample } from "../estimate/unit-sample";
import { plottedInScenario, sampleLookup } from "../lookup";
import { isProportion } from "../nominal";
import { finiteOrNull } from "../verdict/verdict";
import { colourOf } from "./colour";
import { nominalOfResult } from "./nominal-of-result";

const MAX_POINTS_PER_LINE = 300;
const MAX_RUNS = 20;
const MAX_POINTS_PER_RUN = 80;
/** A plot is sent at every change, so it names only this many of the scenarios that have not begun. */
const MAX_NOT_BEGUN = 200;
/** A band is only looked at, so this many resamples will do: they give the MCE to about 5%, or 1 / √(2 × 200). */
const BAND_RESAMPLES = 200;
/** Neither a resampled band nor a file's run is drawn from fewer replicates than this. */
const MIN_REPLICATES_TO_DRAW = 10;

/** The sample sizes to plot: every `step`-th and the last. The step doubles as R grows, so points seldom move. */
function checkpoints(size: number, maxPoints: number): number[] {
  const step = 2 ** Math.max(0, Math.ceil(Math.log2(size / maxPoints)));
  return Array.from({ length: Math.ceil(size / step) }, (_, i) => Math.min(size, (i + 1) * step));
}

/**
 * A resampled MCE at every point would cost hundreds of resamplings. So it is worked out at R/2, R/4, …, which
 * together cost one, and between those MCE × √R is interpolated.
 */
function* interpolatedMce(
  measure: Measure,
  sample: MeasureSample,
  minSize: number,
  finalMce: number | null,
): Task<(size: number) => number> {
  const bootstrap = { ...sample.study.bootstrap, resamples: BAND_RESAMPLES };
  const anchors: { size: number; slope: number }[] = [];
  for (let size = sample.size; size >= MIN_REPLICATES_TO_DRAW && 2 * size >= minSize; size = Math.floor(size / 2)) {
    const knownMce = size === sample.size ? finalMce : null;
    const mce = knownMce ?? (yield* mceOf(statisticOf(measure, sample.head(size)), measure.mce, bootstrap));
    anchors.push({ size, slope: mce * Math.sqrt(size) });
    yield;
  }
  return (size) => {
    const below = anchors.findIndex((anchor) => anchor.size <= size);
    if (below < 0) return NaN;
    const [low, high] = [anchors[below], anchors[Math.max(0, below - 1)]];
    const share = low === high ? 0 : (size - low.size) / (high.size - low.size);
    return (low.slope + share * (high.slope - low.slope)) / Math.sqrt(size);
  };
}

/** Computes the measure on the first n replicates, for a few hundred values of n. */
export function* runningPoints(
  measure: Measure,
  sample: MeasureSample,
  finalMce: number | null,
  maxPoints = MAX_POINTS_PER_LINE,
): Task<RunningPoint[]> {
  const sizes = checkpoints(sample.size, Math.min(maxPoints, MAX_POINTS_PER_LINE));
  const interpolatedMceAt =
    measure.mce === "formula" ? undefined : yield* interpolatedMce(measure, sample, sizes[0], finalMce);
  const points: RunningPoint[] = [];
  for (const size of sizes) {
    const statistic = statisticOf(measure, sample.head(size));
    const mce = interpolatedMceAt?.(size) ?? (yield* mceOf(statistic, measure.mce, sample.study.bootstrap));
    points.push({ replicates: size, value: finiteOrNull(valueOf(statistic)), mce: finiteOrNull(mce) });
    yield;
  }
  return points;
}

/** Treats each file as an independent run, so that the spread between the runs shows the Monte Carlo error. */
function* runsByFile(measure: Measure, sample: MeasureSample, files: readonly ResultFile[]): Task<RunningLine["runs"]> {
  const rankAt = (position: number): number => files[sample.fileAt(position)].rank;
  const sizes = new Map<number, number>();
  for (let position = 0; position < sample.size; position++)
    sizes.set(rankAt(position), (sizes.get(rankAt(position)) ?? 0) + 1);
  const ranks = [...sizes]
    .flatMap(([rank, size]) => (size >= MIN_REPLICATES_TO_DRAW ? [rank] : []))
    .sort((a, b) => a - b);

  const runs: NonNullable<RunningLine["runs"]> = [];
  for (const rank of ranks.slice(0, MAX_RUNS)) {
    const positions = positionsWhere(sample.size, (position) => rankAt(position) === rank);
    const run = sample.pick(positions);
    const points = checkpoints(run.size, MAX_POINTS_PER_RUN).map((size) => ({
      replicates: size,
      value: finiteOrNull(valueOf(statisticOf(measure, run.head(size)))),
    }));
    runs.push({ file: files[sample.fileAt(positions[0])].name, points });
    yield;
  }
  return runs;
}

export function* runningPlot(
  analysis: Analysis,
  measureName: string,
  levels?: Cell,
  byFile = false,
): Task<RunningPlot | null> {
  const { results, omitted } = plottedInScenario(analysis, measureName, levels);
  if (results.length === 0) return null;
  const { measure, scenario } = results[0];
  const sampleOf = sampleLookup(analysis);
  const lines: RunningLine[] = [];
  for (const detailed of results) {
    const { result, estimate } = detailed;
    const sample = estimate.impossible ? undefined : sampleOf(detailed);
    lines.push({
      label: methodLabel(result, analysis.factors),
      colour: colourOf(analysis, detailed),
      result,
      points: sample ? yield* runningPoints(measure, sample, result.mce) : [],
      runs: sample && byFile ? yield* runsByFile(measure, sample, analysis.dataset.files) : undefined,
    });
  }
  const scenarios = new Set(analysis.byMeasure.get(measureName)?.map((detailed) => detailed.scenario));
  return {
    measure: measureName,
    unit: measure.unit,
    scenario: scenario.levels,
    scenarios: [...scenarios].map((other) => other.levels),
    notBegun: notBegunAsResultsSpell(analysis.study, analysis.dataset, analysis.declared).slice(0, MAX_NOT_BEGUN),
    nominal: nominalOfResult(analysis, results[0]),
    bounds: isProportion(measure) ? [0, 1] : null,
    bandMultiplier: zQuantile(0.975),
    lines,
    omitted,
  };
}
