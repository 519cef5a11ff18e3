import { positionsWhere } from "../../dataset/row-list";
import type { Replicates } from "../../measures/replicates";
import type { Measure } from "../../spec/study";
import { mapTwo } from "../../stats/arithmetic";
import type { Series } from "../../stats/series";
import {
  functionOfStatistics,
  meanStatistic,
  proportionStatistic,
  seriesOf,
  type Statistic,
} from "../../stats/statistic";
import { statisticOverUnits } from "../../stats/units";
import { expressionStatistic, rowSeries } from "./expression-statistic";
import { RowStatus } from "./row-selection";
import type { Sample } from "./sample";
import { UnitSample, type MeasureSample } from "./unit-sample";

/** Turns a measure, built in or written as an expression, into a function of summaries of this sample. */
export function statisticOf(measure: Measure, sample: MeasureSample): Statistic {
  if (sample instanceof UnitSample) return unitStatistic(measure, sample);
  if (sample.latest?.measure !== measure) sample.latest = { measure, statistic: buildStatistic(measure, sample) };
  return sample.latest.statistic;
}

/** The same mean, to which each failed replicate adds `value`. */
function withFailuresAs(value: number, { of }: Measure, statistic: Statistic, replicates: Replicates): Statistic {
  const [x] = seriesOf(statistic);
  const filled = mapTwo(`if failed ${value}`, replicates.get("failed"), x, (failed, own) => (failed ? value : own));
  const isBinary = of.kind === "built-in" && of.measure.isProportion && (value === 0 || value === 1);
  return { ...(isBinary ? proportionStatistic(filled) : meanStatistic(filled)), impossible: statistic.impossible };
}

/** The measure for each method of a comparison, or else the one statistic that it is. */
function sideStatistics(measure: Measure, sample: Sample): Statistic[] {
  const { of, compare, ifFailed } = measure;
  const { selections, study } = sample;
  const replicates = sample.replicatesFor(measure);
  return (compare ? [0, 1] : [0]).map((side) => {
    const statistic =
      of.kind === "built-in"
        ? of.measure.statistic(replicates[side], replicates[selections.length - 1])
        : expressionStatistic(of, replicates[side], selections[side].cell, study, measure);
    return ifFailed === undefined ? statistic : withFailuresAs(ifFailed, measure, statistic, replicates[side]);
  });
}

function combinationOfSides({ compare }: Measure): Statistic["combine"] {
  if (!compare) return (values) => values[0];
  return compare.kind === "difference" ? (values) => values[0] - values[1] : (values) => values[0] / values[1];
}

function buildStatistic(measure: Measure, sample: Sample): Statistic {
  const sides = sideStatistics(measure, sample);
  return measure.compare ? functionOfStatistics(sides, combinationOfSides(measure)) : sides[0];
}

/** Each method's measure is averaged over the levels first, so a ratio is that of the two averages. */
function unitStatistic(measure: Measure, { levels, size }: UnitSample): Statistic {
  const parts = levels.map(({ sample, unitOf, runs }) =>
    sideStatistics(measure, sample).map((statistic) => ({ statistic, unitOf, runs })),
  );
  const averages = parts[0].map((_, side) => parts.map((own) => own[side]));
  return statisticOverUnits({ count: size, averages, combine: combinationOfSides(measure) });
}

/** The highest status of the rows that a measure can use. */
export function maxStatusOf({ of, ifFailed }: Measure): RowStatus {
  if (of.kind === "built-in" && of.measure.countsFailures) return RowStatus.Dropped;
  return ifFailed === undefined ? RowStatus.Usable : RowStatus.Failed;
}

/**
 * The sample without the replicates that the measure's `where` leaves out. A pair stays if both of its rows do. A
 * failed replicate stays where the condition is missing, since its failure is what left that unknown.
 */
export function keptByWhere(measure: Measure, sample: Sample): Sample {
  const { where } = measure;
  if (!where) return sample;
  const sides = sample.replicates.map(
    (side) =>
      mapTwo("kept", rowSeries(where.value, side, sample.study, measure), side.get("failed"), (holds, failed) =>
        Number.isNaN(holds) ? failed : holds,
      ).values,
  );
  const kept = positionsWhere(sample.size, (position) => sides.every((isKept) => isKept[position] !== 0));
  return kept.length === sample.size ? sample : sample.pick(kept);
}

const hasMissing = ({ mean }: Series): boolean => Number.isNaN(mean);

/** The sample without the replicates that lack a value which the measure needs. */
export function completeCases(measure: Measure, sample: Sample): Sample {
  const series = seriesOf(statisticOf(measure, sample));
  if (!series.some(hasMissing)) return sample;
  const columns = series.filter(hasMissing).map(({ values }) => values);
  return sample.pick(
    positionsWhere(sample.size, (position) => columns.every((values) => !Number.isNaN(values[position]))),
  );
}

export function withoutFailures(sample: Sample): Sample {
  const flags = sample.replicates.map((side) => side.get("failed").values);
  return sample.pick(positionsWhere(sample.size, (position) => flags.every((failed) => failed[position] === 0)));
}
