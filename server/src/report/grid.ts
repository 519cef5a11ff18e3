import type { Analysis, Entry } from "../analysis/analysis";
import { levelsOf, type Scenario, type Subject } from "../analysis/design";
import { scenarioLevels } from "../analysis/focus";
import { keyOfLevels } from "../analysis/ingest/cell-index";
import { methodLabel } from "../protocol/format";
import type { Measure } from "../spec/study";

/** A method, or a pair of them. */
export interface Column {
  /** Orders the columns as the study orders its methods. */
  place: number;
  label: string;
}

export interface GridRow {
  levels: string[];
  /** By the column's place. A method that was not run here has none. */
  entries: Map<number, Entry | "reference">;
}

/** One measure's results, with scenarios down and methods across. */
export interface Grid {
  measure: Measure;
  columns: Column[];
  rows: GridRow[];
}

function columnOf({ design, factors }: Analysis, { cell, partner }: Subject): Column {
  const [first, second] = [cell, partner].map((own) => (own && design.methods.get(keyOfLevels(own.method))) ?? 0);
  const versus = partner ? levelsOf(partner, factors) : null;
  return {
    place: first * design.methods.size + second,
    label: methodLabel({ cell: levelsOf(cell, factors), versus }, factors),
  };
}

/** Each once, in order. */
export function distinctColumns(columns: readonly Column[]): Column[] {
  return [...new Map(columns.map((column) => [column.place, column])).values()].sort((a, b) => a.place - b.place);
}

function gridOf(analysis: Analysis, measure: Measure): Grid {
  const columns: Column[] = [];
  const rows = new Map<Scenario, GridRow>();
  for (const entry of analysis.entries.get(measure.name) ?? []) {
    const { scenario, subject } = entry;
    const levels = scenarioLevels(analysis, scenario);
    const row: GridRow = rows.get(scenario) ?? {
      levels: analysis.factors.scenario.map((factor) => levels[factor]),
      entries: new Map(),
    };
    rows.set(scenario, row);
    const put = (own: Subject, content: Entry | "reference"): void => {
      const column = columnOf(analysis, own);
      columns.push(column);
      row.entries.set(column.place, content);
    };
    put(measure.compare ? subject : { cell: subject.cell }, entry);
    if (subject.partner && !measure.compare) put({ cell: subject.partner }, "reference");
  }
  return { measure, columns: distinctColumns(columns), rows: [...rows.values()] };
}

/** Of the measures that have results. */
export function gridsOf(analysis: Analysis): Grid[] {
  return analysis.study.measures.map((measure) => gridOf(analysis, measure)).filter(({ rows }) => rows.length > 0);
}
