// The fast path reads regular lines straight from their bytes. csv-parse and `RowWriter` define what a line means. The
// fast path must either agree with them or decline the line, and it declines anything unusual.
import type { ColumnRequest } from "../batch";
import type { BatchBuilder } from "../batch-builder";
import { IdDictionary } from "../dictionary";
import { levelOfField, parseDigits, parseNumber } from "../values";
import { otherMark } from "./decimal-marks";
import type { Dialect } from "./records";
import { RowScanner, WORD_VALUES, type LineFormat } from "./row-scanner";

/** The byte of a column's decimal mark, or −1 if that is the separator, so that it can only be in quotes. */
function decimalMarkOf(name: string, { decimal, otherMarkColumns, separator }: Dialect): number {
  const mark = otherMarkColumns?.includes(name) ? otherMark(decimal) : decimal;
  return mark === separator ? -1 : mark.charCodeAt(0);
}

function lineFormatOf({ numbers, levels }: ColumnRequest, header: readonly string[], dialect: Dialect): LineFormat {
  const { separator, decimal, missing } = dialect;
  const headerNames = new Set(header.map((name) => name.trim().toLowerCase()).filter(Boolean));
  const indexOfWord = (text: string): number => {
    const value = missing?.includes(text.trim()) ? NaN : parseNumber(text, decimal);
    return headerNames.has(text.trim().toLowerCase()) ? -1 : WORD_VALUES.findIndex((known) => Object.is(known, value));
  };
  return {
    width: header.length,
    separator: separator.charCodeAt(0),
    numbers: numbers.map((column) => ({
      column,
      interpret: indexOfWord,
      decimalMark: decimalMarkOf(header[column], dialect),
    })),
    levels: levels.map(({ column, dictionary }) => ({
      column,
      interpret: (text) => dictionary.codeOf(levelOfField(text, decimal)),
      isId: dictionary instanceof IdDictionary,
    })),
  };
}

export class FastPath {
  private static readonly instances = new WeakMap<ColumnRequest, Map<string, FastPath | undefined>>();

  /**
   * Files with the same columns and punctuation share one fast path, and so the labels that it has learnt. Returns
   * undefined if the fast path cannot read such files.
   */
  static for({ request, header }: BatchBuilder, dialect: Dialect): FastPath | undefined {
    const instances = FastPath.instances.get(request) ?? new Map<string, FastPath | undefined>();
    FastPath.instances.set(request, instances);
    const key = [dialect.separator, dialect.decimal, dialect.otherMarkColumns].join();
    if (!instances.has(key))
      instances.set(
        key,
        FastPath.canRead(request, header, dialect)
          ? new FastPath(new RowScanner(lineFormatOf(request, header, dialect)))
          : undefined,
      );
    return instances.get(key);
  }

  /**
   * The fast path notices a repeated header only by finding a name where a number belongs. So a number column must be
   * requested, and no name may be a number.
   */
  private static canRead(
    { numbers }: ColumnRequest,
    header: readonly string[],
    { separator, decimal }: Dialect,
  ): boolean {
    return (
      numbers.length > 0 &&
      /^[\t ,;|:]$/.test(separator) &&
      header.every((name) => parseDigits(name, decimal) === undefined)
    );
  }

  private constructor(private readonly scanner: RowScanner) {}

  /**
   * Reads rows from `start` until a line is not regular. Returns where that line starts, and how many lines were read.
   * `line` is the number of the first line.
   */
  read(bytes: Buffer, start: number, line: number, builder: BatchBuilder): { end: number; lines: number } {
    for (let at = start, lines = 0; ;) {
      const { rows, end, isStopped } = this.scanner.scan(bytes, at, builder.batch);
      builder.endRows(line + lines, rows);
      lines += rows;
      at = end;
      if (isStopped) return { end, lines };
    }
  }
}
