import { methodLabel } from "../protocol/format";
import type { Cell } from "../protocol/result";
import type { RunningLine, RunningPlot, RunningPoint } from "../protocol/views";
import type { Measure } from "../spec/study";
import { zQuantile } from "../stats/distributions";
import { valueOf } from "../stats/statistic";
import type { Analysis } from "./analysis";
import { colourOf, entriesIn, nominalOf, sampleOf, scenarioLevels } from "./focus";
import { mceOf } from "./mce";
import type { Sample } from "./sample";
import { statisticOf } from "./statistic-of";
import type { Task } from "./task";
import { finiteOrNull } from "./verdict";

const MOST_POINTS = 300;
/** Enough for a band that is only looked at. */
const RESAMPLES_FOR_A_BAND = 200;
const FEWEST_FOR_A_BAND = 10;

/** Every `step`-th size and the last. The step doubles as R grows, so between doublings the points stay put. */
export function checkpoints(size: number, most = MOST_POINTS): number[] {
  const step = 2 ** Math.max(0, Math.ceil(Math.log2(size / most)));
  return Array.from({ length: Math.ceil(size / step) }, (_, i) => Math.min(size, (i + 1) * step));
}

/**
 * A resampled MCE at every point would cost hundreds of resamplings. So it is worked out at R/2, R/4, …, which
 * together cost one, and between those MCE × √R is interpolated.
 */
function* interpolatedMce(
  measure: Measure,
  sample: Sample,
  least: number,
  finalMce: number | null,
): Task<(size: number) => number> {
  const bootstrap = { ...sample.study.bootstrap, resamples: RESAMPLES_FOR_A_BAND };
  const anchors: { size: number; slope: number }[] = [];
  for (let size = sample.size; size >= FEWEST_FOR_A_BAND && 2 * size >= least; size = Math.floor(size / 2)) {
    const known = size === sample.size ? finalMce : null;
    const mce = known ?? (yield* mceOf(statisticOf(measure, sample.head(size)), measure.mce, bootstrap));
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

/** The measure on the first replicates, for a few hundred sizes. */
export function* runningPoints(measure: Measure, sample: Sample, finalMce: number | null): Task<RunningPoint[]> {
  const sizes = checkpoints(sample.size);
  const resampled = measure.mce === "formula" ? undefined : yield* interpolatedMce(measure, sample, sizes[0], finalMce);
  const points: RunningPoint[] = [];
  for (const size of sizes) {
    const statistic = statisticOf(measure, sample.head(size));
    const mce = resampled?.(size) ?? (yield* mceOf(statistic, measure.mce, sample.study.bootstrap));
    points.push({ replicates: size, value: finiteOrNull(valueOf(statistic)), mce: finiteOrNull(mce) });
    yield;
  }
  return points;
}

export function* runningPlot(analysis: Analysis, name: string, wanted?: Cell): Task<RunningPlot | null> {
  const entries = entriesIn(analysis, name, wanted);
  if (entries.length === 0) return null;
  const { measure, scenario, subject } = entries[0];
  const lines: RunningLine[] = [];
  for (const entry of entries) {
    const { result, estimate } = entry;
    const points = estimate.impossible ? [] : yield* runningPoints(measure, sampleOf(analysis, entry), result.mce);
    lines.push({ label: methodLabel(result, analysis.factors), colour: colourOf(analysis, entry), result, points });
  }
  const scenarios = new Set(analysis.entries.get(name)?.map((entry) => entry.scenario));
  return {
    measure: name,
    unit: measure.unit,
    scenario: scenarioLevels(analysis, scenario),
    scenarios: [...scenarios].map((own) => scenarioLevels(analysis, own)),
    nominal: nominalOf(analysis, measure, subject.cell),
    bandMultiplier: zQuantile(0.975),
    lines,
  };
}
