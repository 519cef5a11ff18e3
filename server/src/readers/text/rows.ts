import { plural } from "../../format/numbers";
import { ROW_NAME_COLUMN, type TableSink } from "../batch";
import { BatchBuilder, quotedExcerpt } from "../batch-builder";
import { IdDictionary } from "../dictionary";
import { isMissing, levelOfField, levelOfText, parseDigits } from "../values";
import { otherMark } from "./decimal-marks";
import type { Dialect } from "./records";

const normaliseHeaderField = (name: string): string => name.replace(/^\s*#/, "").trim().toLowerCase();
const isBlank = (field: string): boolean => field.trim() === "";

/** Matches the start of a number, NA, Inf, TRUE or FALSE that is not yet a whole value. */
const UNFINISHED_VALUE = /^([+-]?|[+-]\.|[\d.,+-]+[ed][+-]?|n|-?in?|tru?|fa(ls?)?)$/i;

const NUL_MESSAGE =
  "This line holds NUL bytes, as a writer that crashed leaves. It is left out, and more rows may have been lost here.";

/** Decides whether each record is a row, a comment, a repeated header or a bad row, and gives the rows to a sink. */
export class RowWriter {
  builder: BatchBuilder;

  constructor(
    private readonly sink: TableSink,
    private readonly dialect: Dialect,
    header: readonly string[],
    private readonly expectedRows: number,
  ) {
    this.builder = new BatchBuilder(sink, header, dialect, expectedRows);
  }

  /** `fields` is undefined for a line whose quotes are unsound. */
  write(fields: string[] | undefined, text: string, line: number): void {
    if (text.includes("\0")) {
      this.builder.report({ line, message: NUL_MESSAGE });
      return;
    }
    if (this.isBlankOrComment(fields, text)) return;
    if (!fields) this.builder.report({ line, message: `A quote is never closed in ${quotedExcerpt(text)}.` });
    else if (this.isHeader(fields)) this.changeHeader(fields);
    else if (this.hasRightWidth(fields)) this.writeRow(fields, line);
    else this.writeRagged(fields, text, line);
  }

  /**
   * A line with no line end yet counts only if nothing shows that it was cut short. A line that was cut short is not
   * reported.
   */
  writeUnfinished(fields: string[] | undefined, text: string, line: number): void {
    const { header, request } = this.builder;
    if (text.includes("\0")) {
      this.write(fields, text, line);
      return;
    }
    if (fields?.length !== header.length) return;
    const last = header.length - 1;
    const label = levelOfText(fields[last], this.dialect.decimal).label;
    const cutShort =
      (request.numbers.includes(last) && UNFINISHED_VALUE.test(fields[last].trim())) ||
      request.levels.some(({ column, dictionary }) => column === last && dictionary.isCutShort(label));
    if (!cutShort) this.write(fields, text, line);
  }

  hasRightWidth(fields: readonly string[]): boolean {
    const { header } = this.builder;
    // A separator at the end of the line, in the header or in the row, adds no column.
    return fields.slice(header.length).every(isBlank) && header.slice(fields.length).every(isBlank);
  }

  private isBlankOrComment(fields: string[] | undefined, text: string): boolean {
    if (isBlank(text)) return true;
    // A row of empty fields is a spreadsheet's empty row; but `""` is how pandas writes a lone missing value.
    if (fields?.every(isBlank)) return fields.length > 1;
    if (!/^\s*#/.test(text)) return false;
    if (!fields || !this.hasRightWidth(fields)) return true;
    const startsWithLabel = this.builder.request.levels.some(
      ({ column, dictionary }) => column === 0 && !(dictionary instanceof IdDictionary),
    );
    return !isMissing(fields[0]) && !(startsWithLabel && /^#\S/.test(text)) && !this.isHeader(fields);
  }

  /** The current header as the file has it, without a name for the row names. */
  private get writtenHeader(): readonly string[] {
    const { header } = this.builder;
    return this.dialect.hasRowNames && header[0] === ROW_NAME_COLUMN ? header.with(0, "") : header;
  }

  /** Appending often repeats the header, and not always with the columns in the same order. */
  private isHeader(fields: readonly string[]): boolean {
    const { request } = this.builder;
    const header = this.writtenHeader;
    const hasName = (column: number): boolean =>
      isBlank(header[column]) ||
      fields.some((field) => normaliseHeaderField(field) === normaliseHeaderField(header[column]));
    const columns = [...request.numbers, ...request.levels.map(({ column }) => column)];
    return columns.some((column) => !isBlank(header[column])) && columns.every(hasName);
  }

  private changeHeader(fields: readonly string[]): void {
    const header = this.writtenHeader;
    const hasRowNames = header[0] === "" && !isBlank(fields[0]) && fields.length === header.length - 1;
    const names = hasRowNames ? ["", ...fields] : fields;
    if (
      names.length === header.length &&
      names.every((name, i) => normaliseHeaderField(name) === normaliseHeaderField(header[i]))
    )
      return;
    this.builder.end();
    const newHeader = this.dialect.hasRowNames && isBlank(names[0]) ? names.with(0, ROW_NAME_COLUMN) : names;
    this.builder = new BatchBuilder(this.sink, newHeader, this.dialect, this.expectedRows);
  }

  private writeRow(fields: readonly string[], line: number): void {
    const { builder } = this;
    const { badRows, size } = builder.batch;
    const badRowsBefore = badRows.length;
    builder.request.numbers.forEach((column, position) =>
      builder.setNumberFromText(position, this.withFileMark(fields[column] ?? "", column), line),
    );
    if (badRows.length > badRowsBefore && !this.hasNumeral(fields)) {
      // A log message that happens to have the right number of commas must not create a cell, so the whole row is
      // marked bad.
      badRows.length = badRowsBefore + 1;
      badRows[badRowsBefore] = { line, row: size, message: badRows[badRowsBefore].message };
    }
    this.endRow(fields, line);
  }

  /** Respells a number in a column that has the other decimal mark, so that it is parsed like the file's others. */
  private withFileMark(text: string, column: number): string {
    const { decimal, otherMarkColumns } = this.dialect;
    if (!otherMarkColumns?.includes(this.builder.header[column])) return text;
    const number = parseDigits(text, otherMark(decimal));
    if (number === undefined) return text;
    // `String` would drop the sign of a zero, which the fast path keeps.
    return Object.is(number, -0) ? "-0" : String(number).replace(".", decimal);
  }

  private writeRagged(fields: readonly string[], text: string, line: number): void {
    const { builder } = this;
    const message = `This line has ${plural(fields.length, "field")} where the header has ${builder.header.length}: ${quotedExcerpt(text)}.`;
    const row = this.hasNumeral(fields) ? builder.batch.size : undefined;
    builder.report({ line, row, message });
    if (row === undefined) return;
    for (const numbers of builder.batch.numbers) numbers[row] = NaN;
    this.endRow(fields, line);
  }

  private endRow(fields: readonly string[], line: number): void {
    const { builder } = this;
    const { codes, size } = builder.batch;
    builder.request.levels.forEach(({ column, dictionary }, position) => {
      codes[position][size] = dictionary.codeOf(levelOfField(fields[column] ?? "", this.dialect.decimal));
    });
    builder.endRow(line);
  }

  private hasNumeral(fields: readonly string[]): boolean {
    return fields.some((field) => parseDigits(field, this.dialect.decimal) !== undefined);
  }
}
