import { paint, printable, type Colour } from "./terminal";

export interface TerminalColumn<Row> {
  heading: string;
  align: "left" | "right";
  text: (row: Row) => string;
  colour?: (row: Row) => Colour | undefined;
}

/** Printable ASCII, and the "–" and "⁺" of our own text. Each is safe to print and one terminal column wide. */
const PLAIN = /^[ -~\u2013\u207a]*$/;
const GAP = "  ";

/** The terminal columns that text takes: none for an accent, and two for an East Asian character or an emoji. */
function widthOf(text: string): number {
  if (PLAIN.test(text)) return text.length;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would slow every command's start
  return (require("string-width") as typeof import("string-width")).default(text);
}

/** Gives a column's text on each line, padded to the column's width and followed by the gap. */
function paddedColumn<Row>(column: TerminalColumn<Row>, rows: readonly Row[]): (line: number) => string {
  const { heading, align, text, colour } = column;
  // A column has few different texts, so each is stored, measured and padded once.
  const codeOfText = new Map([[heading, 0]]);
  const codes = new Uint32Array(rows.length + 1);
  for (let line = 1, previous = heading; line < codes.length; line++) {
    const given = text(rows[line - 1]);
    const code = given === previous ? codes[line - 1] : codeOfText.get(given);
    if (code === undefined) codeOfText.set(given, (codes[line] = codeOfText.size));
    else codes[line] = code;
    previous = given;
  }
  const texts = Array.from(codeOfText.keys(), printable);
  const widths = texts.map(widthOf);
  const width = widths.reduce((widest, own) => Math.max(widest, own));
  const pad = (shown: string, code: number): string => {
    const padding = " ".repeat(width - widths[code]);
    return (align === "left" ? [shown, padding, GAP] : [padding, shown, GAP]).join("");
  };
  const padded = texts.map(pad);
  return (line) => {
    const code = codes[line];
    const painted = paint(texts[code], line === 0 ? "bold" : colour?.(rows[line - 1]));
    return painted === texts[code] ? padded[code] : pad(painted, code);
  };
}

/** The lines of an aligned table, headings first. Control characters in the text are escaped. */
export function* tableLines<Row>(columns: readonly TerminalColumn<Row>[], rows: readonly Row[]): Generator<string> {
  const padded = columns.map((column) => paddedColumn(column, rows));
  for (let line = 0; line <= rows.length; line++) {
    let text = "";
    // Trimming the whole line would copy it.
    let column = padded.length;
    while (text === "" && column > 0) text = padded[--column](line).trimEnd();
    while (column > 0) text = padded[--column](line) + text;
    yield text;
  }
}

export function renderTable<Row>(columns: readonly TerminalColumn<Row>[], rows: readonly Row[]): string[] {
  return [...tableLines(columns, rows)];
}
