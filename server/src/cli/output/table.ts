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
  const texts = new Array<string>(rows.length + 1);
  /** The widths of the texts that are not plain. */
  const widths = new Map<string, number>();
  let width = 0;
  for (let line = 0, previous; line < texts.length; line++) {
    const given = line === 0 ? heading : text(rows[line - 1]);
    if (given === previous) {
      texts[line] = texts[line - 1];
      continue;
    }
    previous = given;
    const isPlain = PLAIN.test(given);
    const shown = (texts[line] = isPlain ? given : printable(given));
    if (!isPlain && !widths.has(shown)) widths.set(shown, widthOf(shown));
    width = Math.max(width, isPlain ? shown.length : (widths.get(shown) ?? 0));
  }
  const paddings: string[] = [];
  return (line) => {
    const shown = texts[line];
    const missing = width - ((widths.size > 0 ? widths.get(shown) : undefined) ?? shown.length);
    const padding = (paddings[missing] ??= " ".repeat(missing) + (align === "left" ? GAP : ""));
    const painted = paint(shown, line === 0 ? "bold" : colour?.(rows[line - 1]));
    return align === "left" ? painted + padding : padding + painted + GAP;
  };
}

/** The lines of an aligned table, headings first. Control characters in the text are escaped. */
export function* tableLines<Row>(columns: readonly TerminalColumn<Row>[], rows: readonly Row[]): Generator<string> {
  const padded = columns.map((column) => paddedColumn(column, rows));
  for (let line = 0; line <= rows.length; line++) {
    let text = "";
    for (let column = 0; column < padded.length; column++) text += padded[column](line);
    yield text.trimEnd();
  }
}

export function renderTable<Row>(columns: readonly TerminalColumn<Row>[], rows: readonly Row[]): string[] {
  return [...tableLines(columns, rows)];
}
