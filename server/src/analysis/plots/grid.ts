// The table of results by scenario and method, from which the plots across scenarios are drawn.
import { sum } from "d3-array";
import { methodLabel } from "../../format/labels";
import type { GridCell, GridColumn, GridRow, ResultGrid } from "../../protocol/grid";
import { VIEW_LIMITS } from "../../protocol/limits";
import { zQuantile } from "../../stats/distributions";
import { memoized } from "../../task/memoized";
import { mapInSteps, type Task } from "../../task/task";
import type { Analysis } from "../analysis";
import { offNominalResults } from "../checks/off-nominal";
import { notBegunAsResultsSpell } from "../declared-design";
import { factorsOf, settingFactorsOf, type Scenario } from "../design";
import type { DetailedResult } from "../detailed-result";
import { isProportion } from "../nominal";
import { colourOf } from "./colour";
import { resultsThatFit } from "./grid-selection";
import { nominalOfResult } from "./nominal-of-result";

interface FilledColumn {
  column: GridColumn;
  cells: Map<string, GridCell>;
}

/** Two measures across the same factors share their rows, so a row goes by its levels. */
const rowKeyOf = memoized(({ levels }: Scenario) => JSON.stringify(levels));

/** Makes one column for each method or pair. Its colour identifies it, and gives the order of the methods. */
function columnsOf(analysis: Analysis, results: DetailedResult[], off: ReadonlySet<DetailedResult>): FilledColumn[] {
  const byColour = new Map<number, FilledColumn>();
  for (const detailed of results) {
    const { measure, scenario, result } = detailed;
    const colour = colourOf(analysis, detailed);
    const filled: FilledColumn = byColour.get(colour) ?? {
      column: {
        measure: measure.name,
        unit: measure.unit,
        factors: factorsOf(measure, analysis.factors).scenario,
        bounds: isProportion(measure) ? [0, 1] : null,
        label: methodLabel(result, analysis.factors),
        colour,
      },
      cells: new Map(),
    };
    byColour.set(colour, filled);
    filled.cells.set(rowKeyOf(scenario), {
      ...result,
      nominal: nominalOfResult(analysis, detailed),
      ...(off.has(detailed) && { isOffNominal: true }),
    });
  }
  return [...byColour.values()].sort((a, b) => a.column.colour - b.column.colour);
}

/** A grid whose measures are all across some scenario column has no row in which to show a single scenario. */
function notBegunRows({ study, dataset, declared }: Analysis, columns: GridColumn[]): GridRow[] {
  const settings = settingFactorsOf(study);
  if (!columns.some(({ factors }) => settings.every((factor) => factors.includes(factor)))) return [];
  const cells = columns.map(() => null);
  const room = VIEW_LIMITS.gridPlaces / columns.length;
  return notBegunAsResultsSpell(study, dataset, declared)
    .slice(0, room)
    .map((scenario) => ({ scenario, cells, notBegun: true }));
}

/**
 * A scenario with rows but no result of these measures gets no row. The rows of measures with other factors come after
 * the study's scenarios, and those that have not begun come last.
 */
export function* resultGrid(analysis: Analysis, measures: readonly string[]): Task<ResultGrid> {
  const { study, factors, design, byMeasure, checks, problems } = analysis;
  const all = measures.map((measure) => byMeasure.get(measure) ?? []);
  const results = yield* resultsThatFit(analysis, all);
  const omitted = sum(all, ({ length }, i) => length - results[i].length);
  const isAnyOff = problems.some(({ code }) => code === "off-nominal");
  const off = isAnyOff ? offNominalResults({ study, checks, byMeasure }) : new Set<DetailedResult>();
  const filled = (yield* mapInSteps(results, (ofMeasure) => columnsOf(analysis, ofMeasure, off))).flat();
  const scenarios = new Set(results.flatMap((own) => own.map(({ scenario }) => scenario)));
  const keys = new Set([...scenarios].map(rowKeyOf));
  const ordered = [...design.scenarios.filter((scenario) => keys.has(rowKeyOf(scenario))), ...scenarios];
  const rows = [...new Map(ordered.map((scenario) => [rowKeyOf(scenario), scenario.levels]))].map(
    ([key, scenario]) => ({ scenario, cells: filled.map(({ cells }) => cells.get(key) ?? null) }),
  );
  const columns = filled.map(({ column }) => column);
  const used = new Set(columns.flatMap((column) => column.factors));
  const shares = [...used].filter((factor) => !factors.scenario.includes(factor));
  const estimand = factors.scenario.at(study.scenario.length);
  return {
    factors: { ...factors, scenario: [...factors.scenario.filter((factor) => used.has(factor)), ...shares] },
    estimand: estimand !== undefined && used.has(estimand) ? estimand : null,
    shares,
    bandMultiplier: zQuantile(0.975),
    columns,
    rows: [...rows, ...notBegunRows(analysis, columns)],
    ...(omitted > 0 && { omitted }),
  };
}
