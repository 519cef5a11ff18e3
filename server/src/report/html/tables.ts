import { sum } from "d3-array";
import { formatCount, plural, withMinusSigns } from "../../format/numbers";
import { paddingIn } from "../alignment";
import { cellText, type Panel, type Table, type TableCell } from "../document";
import { mapInSteps, type Task } from "../../task/task";
import { tag, type Markup } from "./markup";
import { folded, note, type Section } from "./section";

/** With more rows than this in all, the tables start folded, but for the shortest. */
const MAX_OPEN_ROWS = 150;
/** The tables share so many cells, which come to about 1 MB. Each keeps its first few rows in any case. */
const MAX_CELLS = 30_000;
const FEW_ROWS = 10;

const rowCountOf = ({ panels }: Table): number => sum(panels, ({ rows }) => rows.length);
const widthOf = ({ labelHeadings, columns }: Table): number => labelHeadings.length + columns.length;

function cellWriterIn(table: Table, column: number): (cell: TableCell) => Markup {
  const paddingOf = paddingIn(table, column);
  return (cell) => {
    if (typeof cell === "string") return tag("td", table.hasResults ? { class: "text" } : {}, cell);
    const padding = paddingOf(cell.value);
    return tag(
      "td",
      {},
      padding && tag("span", {}, padding),
      withMinusSigns(cellText({ ...cell, marks: "" })),
      cell.marks && tag("sup", {}, cell.marks),
    );
  };
}

function tableMarkup(table: Table): Markup {
  const { labelHeadings, columns, panels, hasResults } = table;
  const writers = columns.map((_, column) => cellWriterIn(table, column));
  const head = [
    labelHeadings.map((text) => tag("th", { scope: "col" }, text)),
    columns.map((text) => tag("th", { scope: "col", class: "column" }, text)),
  ];
  const body = panels.map(({ title, rows }) => {
    const lines = rows.map(({ labels, cells }) => [
      labels.map((label) => tag("th", { scope: "row" }, withMinusSigns(label))),
      cells.map((cell, column) => writers[column](cell)),
    ]);
    const across = { scope: "rowgroup", colspan: widthOf(table) };
    const heading = title === undefined ? [] : [tag("th", across, title)];
    return tag(
      "tbody",
      {},
      [...heading, ...lines].map((line) => tag("tr", {}, line)),
    );
  });
  return tag("table", { class: hasResults ? "results" : "counts" }, tag("thead", {}, tag("tr", {}, head)), body);
}

function firstRowsOf(panels: readonly Panel[], count: number): Panel[] {
  let left = count;
  return panels.flatMap((panel) => {
    const rows = panel.rows.slice(0, left);
    left -= rows.length;
    return rows.length > 0 ? { ...panel, rows } : [];
  });
}

/** The most rows that any table may show, so that together they stay within `MAX_CELLS`. */
function rowLimitOf(tables: readonly Table[]): number {
  const cellsWithin = (limit: number): number => sum(tables, (own) => widthOf(own) * Math.min(limit, rowCountOf(own)));
  return [Infinity, 2000, 1000, 500, 200, 100, 50, 20].find((limit) => cellsWithin(limit) <= MAX_CELLS) ?? FEW_ROWS;
}

export function tableSections(tables: readonly Table[]): Task<Section[]> {
  const limit = rowLimitOf(tables);
  const isLong = sum(tables, rowCountOf) > MAX_OPEN_ROWS;
  return mapInSteps(tables, (table, index) => {
    const [label, rowCount] = [`Table ${index + 1}`, rowCountOf(table)];
    const isCut = rowCount > limit;
    const rows = isCut ? `the first ${formatCount(limit)} of ${plural(rowCount, "row")}` : plural(rowCount, "row");
    const content = [
      isCut ? note(`These are ${rows}. A report in Markdown, LaTeX or CSV has them all.`) : [],
      tableMarkup({ ...table, panels: firstRowsOf(table.panels, limit) }),
      table.notes.length > 0 ? note(table.notes.join(" ")) : [],
    ];
    return {
      id: `table-${index + 1}`,
      topic: `${label}. ${table.topic}`,
      content: [
        tag("figcaption", {}, `${label}. ${table.caption}`),
        isLong && rowCount > FEW_ROWS ? folded(`Show ${rows}`, content) : content,
      ],
    };
  });
}
