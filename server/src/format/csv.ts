// The browser build brings its own Buffer, so the webviews and the reports can share this file.
import { stringify } from "csv-stringify/browser/esm/sync";

export type CsvField = string | number | null | undefined;

const NUMBER = /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** A spreadsheet runs a field that starts like this as a formula, even in quotes. */
const FORMULA_START = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Puts an apostrophe before a formula. The guard in csv-stringify would also put one before the label -0.5. */
function escapeFormula(field: string): string {
  const text = field.replace(/(?![\t\n\r])\p{Cc}/gu, " ");
  return FORMULA_START.test(text) && !NUMBER.test(text) ? `'${text}` : text;
}

/** Writes rows as CSV. Numbers keep every digit, what is undefined is empty, and no text becomes a formula. */
export function csvLines(rows: CsvField[][]): string {
  return stringify(rows, {
    cast: { string: escapeFormula, number: (value) => (Number.isFinite(value) ? String(value) : "") },
    // Some spreadsheets split at semicolons or tabs too.
    quoted_match: /[;\t\r]/,
  });
}

export function toCsv({ columns, rows }: { columns: string[]; rows: CsvField[][] }): string {
  return csvLines([columns, ...rows]);
}
