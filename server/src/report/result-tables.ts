import { group, max, sum } from "d3-array";
import { describeNotBegunIn, factorName, nameOf, titleOf, type Analysis } from "../analysis";
import { formatCount } from "../format/numbers";
import { LIMITS } from "../protocol/limits";
import type { TableOptions } from "../protocol/report";
import { mapInSteps, type Task } from "../task/task";
import { cellText, chunks, UNDEFINED_TEXT, type Panel, type Row, type Table, type TableCell } from "./document";
import { distinctColumns, gridsOf, type MeasureGrid, type MethodColumn } from "./grid";
import { MARKS } from "./marks";
import { measureSettingSentences } from "./measure-settings";
import { cellWriterOf } from "./result-cells";

/** With more rows than this, each measure has a table of its own. */
const MAX_ROWS_IN_A_PANEL = 8;
/** A table has at most five columns of results, and fewer if they would not fit across a page, but at least two. */
const COLUMNS = { min: 2, max: 5 };
/** The width of a page in small type, of the space between two columns, and of a point or a parenthesis, in digits. */
const WIDTHS = { page: 108, gap: 2.5, punctuation: 0.75 };
const REFERENCE = "ref.";

/** A table gets each of these notes whose test passes for the text of one of its cells. */
const NOTES: [(text: string) => boolean, string][] = [
  ...MARKS.map(({ sign, meaning }): (typeof NOTES)[number] => [(text) => text.includes(sign), `${sign} ${meaning}`]),
  [
    (text) => text.includes(`(${UNDEFINED_TEXT})`),
    "A dash in parentheses means that the MCE could not be estimated, as when no variation was seen.",
  ],
  [(text) => text === UNDEFINED_TEXT, "A dash stands for a figure that is undefined."],
  [(text) => text === REFERENCE, "The reference method is marked ref."],
  [(text) => text === "", "A blank cell has no results."],
];

/** Measures share a table when they have the same factors and the same kind of columns. */
function groupsOf(grids: readonly MeasureGrid[]): MeasureGrid[][] {
  const isLong = ({ rows }: MeasureGrid): boolean => rows.length > MAX_ROWS_IN_A_PANEL;
  const longFactors = new Set(grids.filter(isLong).map(({ factors }) => JSON.stringify(factors)));
  const tableKeyOf = (grid: MeasureGrid): MeasureGrid | string =>
    longFactors.has(JSON.stringify(grid.factors)) ? grid : JSON.stringify([grid.factors, grid.measure.compare?.pairs]);
  return [...group(grids, tableKeyOf).values()];
}

function comparisonNotes(analysis: Analysis, grids: readonly MeasureGrid[]): string[] {
  return grids.flatMap(({ measure }) => {
    if (!measure.compare) return [];
    const operation = measure.compare.kind === "ratio" ? "divided by" : "minus";
    return `For ${nameOf(analysis, measure)}, a column gives its first method ${operation} its second.`;
  });
}

function rowsOf(analysis: Analysis, grid: MeasureGrid, columns: readonly MethodColumn[], options: TableOptions): Row[] {
  const write = cellWriterOf(analysis.byMeasure.get(grid.measure.name) ?? [], options);
  return grid.rows.map(({ labels, results }) => ({
    labels,
    cells: columns.map(({ position }): TableCell => {
      const detailed = results.get(position);
      return detailed === undefined ? "" : detailed === "reference" ? REFERENCE : write(detailed);
    }),
  }));
}

function widthInDigits(text: string): number {
  return text.length - (1 - WIDTHS.punctuation) * (text.match(/[ .,()]/g)?.length ?? 0);
}

function columnsThatFit(labelHeadings: readonly string[], headings: readonly string[], rows: readonly Row[]): number {
  const widthOf = (texts: string[]): number => (max(texts, widthInDigits) ?? 0) + WIDTHS.gap;
  const labelsWidth = sum(labelHeadings, (heading, i) => widthOf([heading, ...rows.map(({ labels }) => labels[i])]));
  const columnWidth = widthOf([...headings, ...rows.flatMap(({ cells }) => cells.map(cellText))]);
  return Math.max(COLUMNS.min, Math.min(COLUMNS.max, Math.floor((WIDTHS.page - labelsWidth) / columnWidth)));
}

function notesOf(analysis: Analysis, grids: readonly MeasureGrid[], panels: readonly Panel[]): string[] {
  const texts = panels.flatMap(({ rows }) => rows.flatMap(({ cells }) => cells.map(cellText)));
  const notBegun = describeNotBegunIn(analysis.declared);
  return [
    ...(notBegun ? [`The table is incomplete: ${notBegun}.`] : []),
    ...NOTES.flatMap(([applies, note]) => (texts.some(applies) ? note : [])),
    ...comparisonNotes(analysis, grids),
    ...measureSettingSentences(
      analysis,
      grids.map(({ measure }) => measure),
    ),
  ];
}

/** Measures that share their factors make one table, or several if there are too many methods for one. */
function* tablesOf(analysis: Analysis, grids: readonly MeasureGrid[], options: TableOptions): Task<Table[]> {
  const factors = grids[0].factors.map((factor) => factorName(analysis.study, factor));
  const columns = distinctColumns(grids.flatMap((grid) => grid.columns));
  const headings = columns.map(({ label }) => label || (options.intervals ? "Value (interval)" : "Value (MCE)"));
  const rows = yield* mapInSteps(grids, (grid) => rowsOf(analysis, grid, columns, options));
  const titles = grids.map(({ measure }) => titleOf(analysis, measure));
  const widePanels: Panel[] =
    factors.length === 0
      ? [{ rows: rows.map(([{ cells }], i) => ({ labels: [titles[i]], cells })) }]
      : rows.map((own, i) => ({ title: grids.length > 1 ? titles[i] : undefined, rows: own }));
  const topic = grids.length === 1 ? titles[0] : grids[0].measure.compare ? "Comparisons" : "Performance measures";
  const error = options.intervals
    ? "the 95% Monte Carlo interval, ± 1.96 times the Monte Carlo error (MCE),"
    : "the Monte Carlo error (MCE)";
  const parts = chunks([...columns.keys()], columnsThatFit(factors, headings, rows.flat()));
  return yield* mapInSteps(parts, (indices, part) => {
    const panels = widePanels.map((panel) => ({
      ...panel,
      rows: panel.rows.map(({ labels, cells }) => ({ labels, cells: indices.map((i) => cells[i]) })),
    }));
    return {
      topic: parts.length > 1 ? `${topic}, part ${part + 1} of ${parts.length}` : topic,
      caption: `${topic}, with ${error} in parentheses.`,
      labelHeadings: factors.length === 0 ? ["Measure"] : factors,
      columns: indices.map((i) => headings[i]),
      hasResults: true,
      panels,
      notes: notesOf(analysis, grids, panels),
    };
  });
}

export function* resultTables(analysis: Analysis, options: TableOptions): Task<Table[]> {
  const grids = yield* gridsOf(analysis);
  const places = sum(grids, ({ rows, columns }) => rows.length * columns.length);
  if (places > LIMITS.placesInAReport) {
    throw new Error(
      `The tables would have ${formatCount(places)} places, most of them blank, and the limit is ${formatCount(LIMITS.placesInAReport)}. Write the report as CSV, which has a row for each result.`,
    );
  }
  const tables: Table[][] = [];
  for (const alike of groupsOf(grids)) tables.push(yield* tablesOf(analysis, alike, options));
  return tables.flat();
}
