// Arranges each measure's results by scenario and method, for the tables.
import {
  factorsOf,
  levelName,
  levelsOf,
  methodName,
  type Analysis,
  type CellOrPair,
  type DetailedResult,
  type Scenario,
} from "../analysis";
import { keyOfLevels } from "../dataset/storage/cell-index";
import { inLoopOrder } from "../format/level-order";
import type { Cell } from "../protocol/result";
import type { Measure } from "../spec/study";
import type { Task } from "../task/task";

/** A method, or a pair of them. */
export interface MethodColumn {
  /** Orders the columns as the study orders its methods. */
  position: number;
  label: string;
}

export interface MeasureGridRow {
  scenario: Cell;
  /** The names of its levels. */
  labels: string[];
  /** The row's results, by their column's position. A method that was not run in this scenario has none. */
  results: Map<number, DetailedResult | "reference">;
}

/** One measure's results, with scenarios down and methods across. */
export interface MeasureGrid {
  measure: Measure;
  /** The factors of which each row has a level. */
  factors: string[];
  columns: MethodColumn[];
  rows: MeasureGridRow[];
}

function columnOf({ study, design, factors }: Analysis, { cell, versus }: CellOrPair): MethodColumn {
  const [first, second] = [cell, versus].map(
    (cellRows) => (cellRows && design.methods.get(keyOfLevels(cellRows.method))) ?? 0,
  );
  const versusLevels = versus ? levelsOf(versus, factors) : null;
  return {
    position: first * design.methods.size + second,
    label: methodName(study, { cell: levelsOf(cell, factors), versus: versusLevels }, factors),
  };
}

/** Removes repeated columns and sorts the rest by position. */
export function distinctColumns(columns: readonly MethodColumn[]): MethodColumn[] {
  return [...new Map(columns.map((column) => [column.position, column])).values()].sort(
    (a, b) => a.position - b.position,
  );
}

function* gridOf(analysis: Analysis, measure: Measure): Task<MeasureGrid> {
  const factors = factorsOf(measure, analysis.factors).scenario;
  const columns: MethodColumn[] = [];
  const rows = new Map<Scenario, MeasureGridRow>();
  for (const detailed of analysis.byMeasure.get(measure.name) ?? []) {
    const { scenario, cells } = detailed;
    const row: MeasureGridRow = rows.get(scenario) ?? {
      scenario: scenario.levels,
      labels: factors.map((factor) => levelName(analysis.study, factor, scenario.levels[factor])),
      results: new Map(),
    };
    rows.set(scenario, row);
    const put = (columnCells: CellOrPair, content: DetailedResult | "reference"): void => {
      const column = columnOf(analysis, columnCells);
      columns.push(column);
      row.results.set(column.position, content);
    };
    put(measure.compare ? cells : { cell: cells.cell }, detailed);
    if (cells.versus && !measure.compare) put({ cell: cells.versus }, "reference");
    yield;
  }
  return { measure, factors, columns: distinctColumns(columns), rows: inLoopOrder([...rows.values()], factors) };
}

/** Makes a grid for each measure that has results. */
export function* gridsOf(analysis: Analysis): Task<MeasureGrid[]> {
  const grids: MeasureGrid[] = [];
  for (const measure of analysis.study.measures) grids.push(yield* gridOf(analysis, measure));
  return grids.filter(({ rows }) => rows.length > 0);
}
