import { paint, printable, wantsColour, type Colour } from "./terminal";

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

/** One column's text on every line. A column has few different texts, so each is stored, measured and padded once. */
class ColumnTexts {
  readonly codeOfText = new Map<string, number>();
  readonly codes: Uint32Array;
  private previous?: string;

  constructor(lineCount: number) {
    this.codes = new Uint32Array(lineCount);
  }

  /** The lines must be set in order. */
  set(line: number, text: string): void {
    let code = text === this.previous ? this.codes[line - 1] : this.codeOfText.get(text);
    if (code === undefined) this.codeOfText.set(text, (code = this.codeOfText.size));
    this.codes[line] = code;
    this.previous = text;
  }
}

/** Gives a column's text on each line, padded to the column's width and followed by the gap. */
function paddedColumn<Row>(
  { align, colour }: TerminalColumn<Row>,
  { codeOfText, codes }: ColumnTexts,
  rows: readonly Row[],
): (line: number) => string {
  const texts = Array.from(codeOfText.keys(), printable);
  const widths = texts.map(widthOf);
  const width = widths.reduce((widest, own) => Math.max(widest, own));
  const pad = (shown: string, code: number): string => {
    const padding = " ".repeat(width - widths[code]);
    return (align === "left" ? [shown, padding, GAP] : [padding, shown, GAP]).join("");
  };
  const padded = texts.map(pad);
  const isColoured = wantsColour();
  return (line) => {
    const code = codes[line];
    if (!isColoured) return padded[code];
    const painted = paint(texts[code], line === 0 ? "bold" : colour?.(rows[line - 1]));
    return pad(painted, code);
  };
}

/** The lines of an aligned table, headings first. Control characters in the text are escaped. */
export function* tableLines<Row>(columns: readonly TerminalColumn<Row>[], rows: readonly Row[]): Generator<string> {
  const texts = columns.map(() => new ColumnTexts(rows.length + 1));
  columns.forEach(({ heading }, i) => texts[i].set(0, heading));
  // Each row is fetched from memory once, which matters in a table of a million.
  rows.forEach((row, index) => {
    for (let i = 0; i < columns.length; i++) texts[i].set(index + 1, columns[i].text(row));
  });
  const padded = columns.map((column, i) => paddedColumn(column, texts[i], rows));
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
