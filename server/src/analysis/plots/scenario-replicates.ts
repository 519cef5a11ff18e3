import type { CellRows } from "../../dataset/dataset";
import { positionsWhere, rowAt } from "../../dataset/row-list";
import { describeRowLocation } from "../../dataset/row-location";
import { clusterUnits } from "../../dataset/units";
import { methodLabel } from "../../format/labels";
import { formatCount, formatNumber, formatTimes } from "../../format/numbers";
import type { Replicates } from "../../measures/replicates";
import { LIMITS } from "../../protocol/limits";
import { refusal, type Answer } from "../../protocol/messages";
import type { MethodFacet, PlottedRows, PlottedTruth, ResultRow } from "../../protocol/replicate-plots";
import type { Cell, Result } from "../../protocol/result";
import { constantOf } from "../../spec/expression/evaluate";
import type { Measure } from "../../spec/study";
import { extremesOf } from "../../stats/column-summaries";
import { jackknifeMce } from "../../stats/jackknife";
import { withOneValuePerUnit } from "../../stats/pseudo-values";
import { SeriesCache, type Series } from "../../stats/series";
import { meanStatistic } from "../../stats/statistic";
import { ownUnitsOf, statisticOverUnits } from "../../stats/units";
import type { Analysis } from "../analysis";
import { farthestFirst, outlier as outlierCheck, type Outlier } from "../checks/outlier";
import { selectionAfterChecks } from "../checks/run-checks";
import { listed } from "../checks/wording";
import { levelsOf, truthSource, type CellOrPair, type Scenario } from "../design";
import { RowStatus, type RowSelection } from "../estimate/row-selection";
import { Sample, type SelectedRows } from "../estimate/sample";
import { keptByWhere } from "../estimate/statistic-of";
import { methodColour } from "./colour";
import { limitsInScenario, type MarkLimits } from "./thinning";

/** What a figure of several scenarios asks of each one's plot. */
export interface PlotScope {
  isShown: (cell: CellRows) => boolean;
  limits: MarkLimits;
  /** Whether to subtract the truth even where it does not vary, because it does in another scenario. */
  centred: boolean;
}

/** Gives a refusal that says what to add, if the spec lacks any of the roles. */
export function refuseMissingRoles({ study }: Analysis, ...roles: ("estimate" | "se")[]): Answer<never> | undefined {
  const missing = roles.filter((role) => !study.roles[role]).map((role) => `“${role}”`);
  return missing.length > 0
    ? refusal(`To see this, add ${missing.join(" and ")} under “columns” in the spec.`)
    : undefined;
}

/** Where the truth varies within the scenario, the plots show errors instead of estimates, around a truth of 0. */
export function plottedTruthOf({ study }: Analysis, cells: CellRows[]): PlottedTruth {
  const extremes = cells.flatMap((cell) => {
    const [stored, source] = [cell.values.get("truth"), truthSource(study, cell)];
    return stored ? extremesOf(stored) : [(source && constantOf(source)) ?? NaN];
  });
  const known = new Set(extremes.filter(Number.isFinite));
  return known.size > 1 ? { centred: true, truth: 0 } : { centred: false, truth: [...known].at(0) ?? null };
}

function plottedRowsOf(measure?: Measure): PlottedRows {
  const phrases = [
    ...(measure?.where ? [`where ${measure.where.text}`] : []),
    ...(measure?.ifFailed === undefined ? [] : ["without the failed replicates"]),
  ];
  return phrases.length > 0 ? { selection: phrases.join(", ") } : {};
}

function describeOutlier({ role, distance }: Outlier): string {
  return role === "se"
    ? `se is ${formatTimes(distance)} the typical one`
    : `estimate is ${formatNumber(distance)} robust SDs from the median`;
}

/** What the plots of single replicates share: one scenario's rows, selected just as they are for its measures. */
export class ScenarioReplicates {
  private readonly rowSelection: RowSelection;
  private readonly outliers = new Map<CellRows, Map<number, Outlier>>();
  readonly truth: PlottedTruth;
  readonly rows: PlottedRows;
  /** The cells to plot. */
  readonly cells: CellRows[];
  readonly limits: MarkLimits;

  static of(analysis: Analysis, levels: Cell, measureName?: string, scope?: PlotScope): Answer<ScenarioReplicates> {
    const measure = analysis.study.measures.find(({ name }) => name === measureName);
    if (measure?.across) {
      return refusal(
        `“${measure.name}” is taken across ${listed(measure.across)}, and this plot shows one level at a time. Choose a measure without “across”.`,
      );
    }
    const scenario = analysis.design.scenarios.find((candidate) =>
      Object.entries(candidate.levels).every(([factor, level]) => levels[factor] === level),
    );
    if (!scenario) return refusal("This scenario has no results. Choose another.");
    if (!scope && scenario.cells.length > LIMITS.panels) {
      return refusal(
        `This scenario has ${formatCount(scenario.cells.length)} methods, and the limit for this plot is ${formatCount(LIMITS.panels)}. List fewer under “methods”.`,
      );
    }
    return { ok: true, value: new ScenarioReplicates(analysis, scenario, measure, scope) };
  }

  private constructor(
    readonly analysis: Analysis,
    readonly scenario: Scenario,
    readonly measure?: Measure,
    scope?: PlotScope,
  ) {
    const findings = scenario.cells.map((cell) => analysis.checks.of(cell).findingOf);
    this.rowSelection = selectionAfterChecks(analysis.study, scenario, analysis.dataset.files, findings);
    this.cells = scope ? scenario.cells.filter(scope.isShown) : scenario.cells;
    this.limits = scope?.limits ?? limitsInScenario(this.cells.length);
    this.truth = scope?.centred ? { centred: true, truth: 0 } : plottedTruthOf(analysis, this.cells);
    this.rows = plottedRowsOf(measure);
  }

  /** The usable replicates that the measure's `where` keeps, without those whose value in `neededSeries` is missing or infinite. */
  sample(cells: CellOrPair, neededSeries?: (sample: Sample) => Series): Sample {
    const usable = new Sample(this.analysis.study, this.rowSelection.selectRows(cells, RowStatus.Usable));
    const sample = this.measure ? keptByWhere(this.measure, usable) : usable;
    const series = neededSeries?.(sample);
    if (!series || Number.isFinite(series.mean)) return sample;
    const { values } = series;
    return sample.pick(positionsWhere(sample.size, (position) => Number.isFinite(values[position])));
  }

  /** A sample's values under the measure's own level and alternative. */
  replicatesOf(sample: Sample): Replicates[] {
    return this.measure ? sample.replicatesFor(this.measure) : sample.replicates;
  }

  /** A cell's result of a built-in measure, if the study takes that over just the rows that are plotted. */
  resultOf(builtIn: string, cell: CellRows): Result | undefined {
    const settingsOf = (own?: Measure): string => JSON.stringify([own?.level, own?.alternative, own?.where?.text]);
    const isPlotted = (measure: Measure): boolean => {
      const { of, compare, across, ifFailed } = measure;
      const isPlain = !compare && !across && ifFailed === undefined;
      const isNamed = of.kind === "built-in" && of.measure.name === builtIn;
      return isNamed && isPlain && settingsOf(measure) === settingsOf(this.measure);
    };
    const { study, byMeasure } = this.analysis;
    const results = study.measures.filter(isPlotted).flatMap(({ name }) => byMeasure.get(name) ?? []);
    return results.find(({ cells }) => cells.cell === cell)?.result;
  }

  /** The number of a sample's units of Monte Carlo error. */
  unitCount(sample: Sample): number {
    return this.clustersOf(sample)?.count ?? sample.size;
  }

  /** The MCE of the mean of one of a sample's series. With the `cluster` role, it is over whole clusters. */
  mceOfMean(series: Series, sample: Sample): number {
    const clusters = this.clustersOf(sample);
    if (!clusters) return series.standardError;
    const { count, order, unitOf } = clusters;
    if (count < 2) return NaN;
    const statistic = meanStatistic(new SeriesCache(sample.size).column("by cluster", series.values, order));
    const overClusters = statisticOverUnits({
      count,
      averages: [[{ statistic, unitOf }]],
      combine: (means) => means[0],
    });
    return jackknifeMce(withOneValuePerUnit(overClusters));
  }

  /** A sample's positions in the order of their clusters, and the cluster of each, numbered from 0. */
  private clustersOf({
    size,
    selections: [{ cell, rows }],
  }: Sample): { count: number; order: Uint32Array; unitOf: Uint32Array } | undefined {
    if (this.analysis.study.cluster.length === 0) return undefined;
    const [clusterOfRow] = clusterUnits([this.rowSelection.orderOf(cell)]).ofRows;
    const clusterAt = (position: number): number => clusterOfRow?.[rowAt(rows, position)] ?? 0;
    const order = positionsWhere(size, () => true).sort((a, b) => clusterAt(a) - clusterAt(b));
    const { unitOf, numbers } = ownUnitsOf(order.map(clusterAt));
    return { count: numbers.length, order, unitOf };
  }

  /** The estimates, or their errors when the truth varies. */
  readonly estimates = ({ replicates: [first] }: Sample): Series => (this.truth.centred ? first.error : first.estimate);

  /** The amount to subtract from a row's estimate and limits before plotting: its truth if that varies, or else 0. */
  offset(cell: CellRows, row: number): number {
    if (!this.truth.centred) return 0;
    const source = truthSource(this.analysis.study, cell);
    return cell.values.get("truth")?.[row] ?? (source && constantOf(source)) ?? NaN;
  }

  label(cell: CellRows): string {
    const { factors } = this.analysis;
    return methodLabel({ cell: levelsOf(cell, factors), versus: null }, factors);
  }

  facet({ selections: [{ cell }], size }: Sample): MethodFacet {
    const colour = methodColour(this.analysis, cell);
    return { label: this.label(cell), colour, count: size };
  }

  /** A cell's outliers by row, the most extreme first. */
  outliersOf(cell: CellRows): ReadonlyMap<number, Outlier> {
    const known = this.outliers.get(cell);
    if (known) return known;
    const { checks, study } = this.analysis;
    const sorted = checks.of(cell).findingOf(outlierCheck).toSorted(farthestFirst(study.outliers));
    const byRow = new Map(sorted.map((outlier) => [outlier.row, outlier]));
    this.outliers.set(cell, byRow);
    return byRow;
  }

  /** The positions of the outliers among the selected rows, the most extreme first. */
  outlierPositions({ cell, rows }: SelectedRows): number[] {
    const outliers = [...this.outliersOf(cell).keys()];
    if (outliers.length === 0) return [];
    const positions = new Int32Array(cell.size).fill(-1);
    for (let position = 0; position < rows.size; position++) positions[rowAt(rows, position)] = position;
    return outliers.map((row) => positions[row]).filter((position) => position >= 0);
  }

  row(cell: CellRows, row: number): ResultRow {
    const [file, line, id] = [
      this.analysis.dataset.files[cell.files.at(row)],
      cell.lines.at(row),
      cell.ids?.at(row) ?? -1,
    ];
    const outlier = this.outliersOf(cell).get(row);
    return {
      file: file.name,
      line,
      opens: file.hasLines,
      place: describeRowLocation(file, line),
      replicate: id < 0 ? null : id,
      outlier: outlier && describeOutlier(outlier),
    };
  }
}
