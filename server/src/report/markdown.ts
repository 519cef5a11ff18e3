import { max } from "d3-array";
import { mapInSteps, type Task } from "../task/task";
import { valuesIn, wholePartOf } from "./alignment";
import { cellText, oneLine, type Report, type Table, type TableCell } from "./document";

/**
 * Escapes Markdown, bare web addresses, and the `$`, `@` and `^` that Pandoc reads as maths, citations and
 * superscripts.
 */
function escape(text: string): string {
  return oneLine(text)
    .replace(/[\\`*_[\]{}|~#$@^]|:(?=\S)|(?<=www)\./gi, "\\$&")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;");
}

/** Markdown cannot align on the point, so spaces do it for those who read the source. */
function cellWriterIn(table: Table, column: number): (cell: TableCell) => string {
  const afterPoint = (text: string, value: string): number => text.length - wholePartOf(value).length;
  const longest = max(valuesIn(table, column), (cell) => afterPoint(cellText(cell), cell.value)) ?? 0;
  return (cell) => {
    const text = cellText(cell);
    return text + " ".repeat(longest - (typeof cell === "string" ? 0 : afterPoint(text, cell.value)));
  };
}

function tableText(table: Table, index: number): string {
  const { caption, labelHeadings, columns, panels, notes } = table;
  const writers = columns.map((_, column) => cellWriterIn(table, column));
  const hasTitles = panels.some(({ title }) => title !== undefined);
  const labels = hasTitles ? ["Measure", ...labelHeadings] : labelHeadings;
  const lines = [
    [...labels, ...columns],
    ...panels.flatMap(({ title = "", rows }) =>
      rows.map((row, i) => [
        ...(hasTitles ? [i === 0 ? title : ""] : []),
        ...row.labels,
        ...row.cells.map((cell, column) => writers[column](cell)),
      ]),
    ),
  ].map((line) => line.map(escape));
  const widths = lines[0].map((_, i) => lines.reduce((width, line) => Math.max(width, line[i].length), 3));
  const isLabel = (i: number): boolean => i < labels.length;
  const rule = widths.map((width, i) => (isLabel(i) ? ":".padEnd(width, "-") : ":".padStart(width, "-")));
  const grid = lines
    .toSpliced(1, 0, rule)
    .map((line) => line.map((text, i) => (isLabel(i) ? text.padEnd(widths[i]) : text.padStart(widths[i]))))
    .map((line) => `| ${line.join(" | ")} |`);
  return [`**Table ${index + 1}.** ${escape(caption)}`, grid.join("\n"), escape(notes.join(" "))]
    .filter(Boolean)
    .join("\n\n");
}

export function* markdown({ title, tables, methods, references }: Report): Task<string> {
  const blocks = [
    `# ${escape(title)}`,
    ...(yield* mapInSteps(tables, tableText)),
    "## Methods",
    escape(methods),
    ...(references.length > 0 ? ["## References", references.map((own) => `- ${escape(own)}`).join("\n")] : []),
  ];
  return `${blocks.join("\n\n")}\n`;
}
