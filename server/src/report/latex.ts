import { mapInSteps, type Task } from "../task/task";
import { paddingIn } from "./alignment";
import type { Report, Table, TableCell } from "./document";
import { escape, fallbacksFor } from "./latex-text";

/** A table with more lines than this may not fit on a page, so it is set as a longtable, which can break. */
const MAX_LINES_IN_A_FLOAT = 36;

function numberText(text: string): string {
  const [, digits, exponent] = /^(.*)e\+?(-?\d+)$/.exec(text) ?? [];
  return exponent ? `$${digits}\\times10^{${exponent}}$` : escape(text);
}

const rowSource = (cells: string[]): string => `${cells.join(" & ")} \\\\`;

const centred = ({ hasResults }: Table, text: string): string =>
  hasResults ? `\\multicolumn{1}{c}{${escape(text)}}` : escape(text);

function cellWriterIn(table: Table, column: number): (cell: TableCell) => string {
  const paddingOf = paddingIn(table, column);
  return (cell) => {
    if (typeof cell === "string") return centred(table, cell);
    const padding = paddingOf(cell.value);
    const marks = cell.marks && `\\textsuperscript{${escape(cell.marks)}}`;
    const error = cell.error.map(numberText).join(", ");
    return `${padding && `\\phantom{${escape(padding)}}`}${numberText(cell.value)} (${error})${marks}`;
  };
}

function bodyLines(table: Table, width: number): string[] {
  const writers = table.columns.map((_, column) => cellWriterIn(table, column));
  return table.panels.flatMap(({ title, rows }, index) => [
    ...(index > 0 ? ["\\addlinespace"] : []),
    // The star keeps a title on the page of its first row.
    ...(title === undefined ? [] : [`\\multicolumn{${width}}{l}{\\emph{${escape(title)}}} \\\\*`]),
    ...rows.map(({ labels, cells }) => rowSource([...labels.map(escape), ...cells.map((cell, i) => writers[i](cell))])),
  ]);
}

function tableLines(table: Table): string[] {
  const { caption, labelHeadings, columns, hasResults, notes } = table;
  const alignment = "l".repeat(labelHeadings.length) + (hasResults ? "l" : "r").repeat(columns.length);
  const headings = [...labelHeadings.map(escape), ...columns.map((heading) => centred(table, heading))];
  const head = ["\\toprule", rowSource(headings), "\\midrule"];
  const body = bodyLines(table, alignment.length);
  const note = notes.length > 0 ? [`{\\footnotesize\\raggedright ${escape(notes.join(" "))}\\par}`] : [];
  if (body.length <= MAX_LINES_IN_A_FLOAT) {
    return [
      "\\begin{table}[!htbp]",
      `\\caption{${escape(caption)}}`,
      "\\smallskip\\centering\\small",
      "\\sbox0{%",
      `\\begin{tabular}{${alignment}}`,
      ...head,
      ...body,
      "\\bottomrule",
      "\\end{tabular}}%",
      "\\ifdim\\wd0>\\linewidth \\resizebox{\\linewidth}{!}{\\usebox0}\\else \\usebox0\\fi",
      "\\par\\smallskip",
      ...note,
      "\\end{table}",
    ];
  }
  return [
    "{\\footnotesize\\setlength{\\tabcolsep}{5pt}\\setlength{\\LTcapwidth}{\\linewidth}\\setlength{\\LTpost}{\\smallskipamount}",
    `\\begin{longtable}{${alignment}}`,
    `\\caption{${escape(caption)}} \\\\`,
    ...head,
    "\\endfirsthead",
    `\\caption[]{${escape(caption)} Continued.} \\\\`,
    ...head,
    "\\endhead",
    "\\bottomrule",
    "\\endfoot",
    ...body,
    "\\end{longtable}",
    ...note,
    "}\\bigskip",
  ];
}

/** A whole document. Each table can be copied into a paper that loads booktabs, graphicx and longtable. */
export function* latex({ title, tables, methods, references }: Report): Task<string> {
  const body = [
    `\\section*{${escape(title)}}`,
    `\\paragraph{Methods.} ${escape(methods)}`,
    ...references.map((reference) => `\\smallskip\\noindent{\\small ${escape(reference)}\\par}`),
    ...(yield* mapInSteps(tables, (table) => tableLines(table).join("\n"))),
  ].join("\n\n");
  const preamble = [
    "\\documentclass{article}",
    "\\usepackage[T1]{fontenc}",
    "\\IfFileExists{lmodern.sty}{\\usepackage{lmodern}}{}",
    "\\usepackage[margin=2.2cm]{geometry}",
    "\\usepackage{booktabs}",
    "\\usepackage{graphicx}",
    "\\usepackage{longtable}",
    ...fallbacksFor(body),
  ];
  return `${preamble.join("\n")}\n\\begin{document}\n\n${body}\n\n\\end{document}\n`;
}
