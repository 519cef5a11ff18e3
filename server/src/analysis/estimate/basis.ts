// Gathers the rows that one result rests on: those of one cell or pair, or of several levels or clusters by unit.
import { least, max, rollup } from "d3-array";
import { clusterUnits, overlaid, replicateUnits } from "../../dataset/units";
import { namesIn, type Expression } from "../../spec/expression/syntax";
import { hasReduction } from "../../spec/measure-kinds";
import type { Measure, Study } from "../../spec/study";
import type { Series } from "../../stats/series";
import type { Member, ResultCells, ResultGroup } from "../result-groups";
import { reducedBasis } from "./reduction";
import { RowStatus } from "./row-selection";
import type { Sample } from "./sample";
import type { RowsLookup } from "./scenario-rows";
import { completeCases, keptByWhere, maxStatusOf, withoutFailures } from "./statistic-of";
import { countUnits, inUnitOrder, unitSampleOf, type MeasureSample, type UnitCounts } from "./unit-sample";
import { mismatchByOrder, type Mismatch } from "./unmatched-levels";

/** What became of the rows that a result could have used. */
export interface RowAccount {
  /** How many more replicates did not fail, but lack a value that the measure needs. */
  skipped?: number;
  /** These are given only where the units are not the rows of one cell. */
  units?: UnitCounts;
  /** How many of a reduction's replicates have no row at some level. */
  incomplete?: number;
  /** How many levels of `across` have no row at all for the result's method. */
  absentLevels?: number;
  mismatch?: Mismatch;
}

/** Nearly every result has this account, and they share it to save memory. */
const EVERY_ROW_USED: RowAccount = { skipped: 0 };

export interface Basis {
  sample: MeasureSample;
  /** The estimates at each level, if the study has that role. */
  estimates: Series[];
  account: RowAccount;
  /** True when the result has no value, however many replicates are run. */
  impossible: boolean;
}

/** What a measure uses of one cell or pair. */
interface Level {
  member: Member;
  sample: Sample;
  /** The sample without the failed replicates that `if_failed` brings in. */
  results: Sample;
  skipped: number;
  impossible: boolean;
  isEmptiedByWhere: () => boolean;
}

function needsSe(condition?: Expression): boolean {
  return condition !== undefined && namesIn(condition).some((name) => ["se", "lower", "upper", "p"].includes(name));
}

/** Whether the replicates that did not fail all lack what the measure needs. Failures alone make no `if_failed` mean. */
function hasNoResultToUse(measure: Measure, eligible: Sample, sample: Sample): boolean {
  if (measure.ifFailed === undefined) return sample.size === 0 && eligible.size > 0;
  return withoutFailures(sample).size === 0 && withoutFailures(eligible).size > 0;
}

function levelOf(measure: Measure, member: Member, rowsOf: RowsLookup): Level {
  const { cell, versus, scenario } = member;
  const eligible = rowsOf(scenario).sample(member, maxStatusOf(measure));
  const kept = keptByWhere(measure, eligible);
  const lacksReference = measure.of.kind === "built-in" && measure.of.measure.againstReference === true && !versus;
  const sample = completeCases(measure, kept);
  // A method that gives no se gives none of what follows from one either, such as a column of limits.
  const lacksSe =
    (cell.lacksSe === true || versus?.lacksSe === true) &&
    hasNoResultToUse(measure, needsSe(measure.where?.value) ? eligible : kept, sample);
  const impossible = lacksReference || lacksSe;
  // Where every replicate failed, it is the failed rows that show whether the level was wanted.
  const isEmptiedByWhere = (): boolean =>
    measure.where !== undefined &&
    (eligible.size > 0 ? kept : keptByWhere(measure, rowsOf(scenario).sample(member, RowStatus.Dropped))).size === 0;
  const results = measure.ifFailed === undefined ? sample : withoutFailures(sample);
  return { member, sample, results, skipped: impossible ? 0 : kept.size - sample.size, impossible, isEmptiedByWhere };
}

function estimatesOf(study: Study, levels: readonly Level[]): Series[] {
  return study.roles.estimate ? levels.map(({ results }) => results.replicates[0].estimate) : [];
}

/** The measure is worked out on each level's own rows, which are then tied to their units. */
function averagedBasis(study: Study, all: readonly Level[], rowsOf: RowsLookup): Basis {
  const wanted = all.filter((level) => !level.isEmptiedByWhere());
  const levels = wanted.length > 0 ? wanted : all;
  const ordered = levels.map(({ member }) => rowsOf(member.scenario).selection.orderOf(member.cell));
  const units = overlaid(study.cluster.length > 0 ? clusterUnits(ordered) : replicateUnits(ordered));
  const counts = levels.map(({ member: { scenario, cell } }, i) => ({
    setting: cell.settingKey,
    ...countUnits(rowsOf(scenario).sample({ cell }, RowStatus.Dropped).selections[0], units.ofRows[i], units.count),
  }));
  // One run gives every estimand, so a scenario has been run as often as its fullest estimand shows.
  const bySetting = rollup(
    counts,
    (own) => ({ present: max(own, ({ present }) => present) ?? 0, failed: max(own, ({ failed }) => failed) ?? 0 }),
    ({ setting }) => setting,
  );
  const samples = levels.map(({ sample }, i) =>
    inUnitOrder(sample, units.ofRows[i], bySetting.get(counts[i].setting)?.present ?? 0),
  );
  const leastRun = least(bySetting.values(), (a, b) => a.present - b.present || b.failed - a.failed);
  return {
    sample: unitSampleOf(study, samples, units.count),
    estimates: estimatesOf(study, levels),
    account: {
      skipped: max(levels, ({ skipped }) => skipped),
      units: leastRun,
      mismatch: study.cluster.length > 0 ? undefined : mismatchByOrder(ordered),
    },
    impossible: levels.some(({ impossible }) => impossible),
  };
}

export function basisOf(study: Study, group: ResultGroup, result: ResultCells, rowsOf: RowsLookup): Basis {
  const { measure, sources } = group;
  const reduction = measure.of.kind === "expression" && hasReduction(measure.of) ? measure.of.expression : undefined;
  if (!reduction && !measure.across && study.cluster.length === 0) {
    const level = levelOf(measure, result.members[0], rowsOf);
    const { sample, skipped, impossible } = level;
    const account = skipped > 0 ? { skipped } : EVERY_ROW_USED;
    return { sample, estimates: estimatesOf(study, [level]), account, impossible };
  }
  const levels = (): Level[] => result.members.map((member) => levelOf(measure, member, rowsOf));
  const basis = reduction
    ? reducedBasis(study, group, reduction, result.cells, rowsOf)
    : averagedBasis(study, levels(), rowsOf);
  return { ...basis, account: { ...basis.account, absentLevels: sources.length - result.members.length } };
}
