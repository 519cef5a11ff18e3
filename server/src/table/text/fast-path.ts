// Reads regular lines straight from their bytes. csv-parse and `RowWriter` define what a line means; this only has to
// agree with them or decline, and it declines whatever is the least unusual.
import type { BatchBuilder } from "../batch-builder";
import { IdDictionary } from "../dictionary";
import type { Wanted } from "../table";
import { levelOfText, parseDigits, parseNumber } from "../values";
import { CARRIAGE_RETURN, LINE_FEED } from "./decoder";
import type { Dialect } from "./dialect";
import { scanNumber } from "./number-scanner";
import { HASH_START, hashStep, TokenCache } from "./token-cache";

const [SPACE, QUOTE, HASH_SIGN, ZERO, BACKSLASH, MARK_START] = [0x20, 0x22, 0x23, 0x30, 0x5c, 0xef];

/** What a word in a column of numbers may mean. A word that is none of these has the place −1. */
const WORD_VALUES = Float64Array.of(NaN, 0, 1, Infinity, -Infinity);
/** What to do with a column. A plain number, so that the loop's switch is a jump. */
const [SKIP, NUMBER, LEVEL, ID] = [0, 1, 2, 3];

export class FastPath {
  /** 1 for the bytes that end a field, or that it may not hold: without quotes, and within them. */
  private readonly stopsBare = new Uint8Array(256).fill(1, 0, SPACE);
  private readonly stopsQuoted = new Uint8Array(256).fill(1, 0, SPACE);
  private readonly separator: number;
  private readonly mark: number;
  private readonly kinds: Uint8Array;
  /** Each column's place in `Wanted.numbers` or `Wanted.levels`. */
  private readonly places: Int32Array;
  private readonly labels: TokenCache[];
  private readonly words: TokenCache;
  /** Columns that are wanted twice, as a level and as a number, with the number's place. −1 for the others. */
  private readonly alsoNumber: Int32Array;

  private static readonly made = new WeakMap<Wanted, Map<string, FastPath | undefined>>();

  /** Shared by all files that are alike, with what it has learnt of their labels. Undefined where it cannot be used. */
  static for({ wanted, header }: BatchBuilder, dialect: Dialect): FastPath | undefined {
    const made = FastPath.made.get(wanted) ?? new Map<string, FastPath | undefined>();
    FastPath.made.set(wanted, made);
    const key = dialect.separator + dialect.decimal + dialect.escape;
    if (!made.has(key))
      made.set(key, FastPath.suits(wanted, header, dialect) ? new FastPath(wanted, header, dialect) : undefined);
    return made.get(key);
  }

  /** A repeated header must show itself by a name where a number belongs. */
  private static suits(
    { numbers, levels }: Wanted,
    header: readonly string[],
    { separator, decimal }: Dialect,
  ): boolean {
    return (
      numbers.length > 0 &&
      /^[\t ,;|:]$/.test(separator) &&
      new Set(levels.map(({ column }) => column)).size === levels.length &&
      header.every((name) => parseDigits(name, decimal) === undefined)
    );
  }

  private constructor(
    { numbers, levels }: Wanted,
    header: readonly string[],
    { separator, decimal, escape, missing }: Dialect,
  ) {
    this.separator = separator.charCodeAt(0);
    // A decimal comma between commas is always in quotes, and those go the slow way.
    this.mark = decimal === separator ? LINE_FEED + 256 : decimal.charCodeAt(0);
    this.stopsBare[this.separator] = this.stopsBare[QUOTE] = this.stopsQuoted[QUOTE] = 1;
    if (escape === "\\" || separator === " ") this.stopsBare[BACKSLASH] = this.stopsQuoted[BACKSLASH] = 1;

    this.kinds = new Uint8Array(header.length);
    this.places = new Int32Array(header.length);
    this.alsoNumber = Int32Array.from(header, (_, column) => numbers.indexOf(column));
    numbers.forEach((column, place) => ([this.kinds[column], this.places[column]] = [NUMBER, place]));
    levels.forEach(({ column, dictionary }, place) => {
      [this.kinds[column], this.places[column]] = [dictionary instanceof IdDictionary ? ID : LEVEL, place];
    });
    this.labels = levels.map(
      ({ dictionary }) => new TokenCache((text) => dictionary.codeOf(levelOfText(text, decimal))),
    );
    const names = new Set(header.map((name) => name.trim().toLowerCase()).filter(Boolean));
    this.words = new TokenCache((text) => {
      const value = missing?.includes(text.trim()) ? NaN : parseNumber(text, decimal);
      return names.has(text.trim().toLowerCase()) ? -1 : WORD_VALUES.findIndex((known) => Object.is(known, value));
    });
  }

  /** Reads rows from `start` until a line is not regular, and returns where that line starts. `line` is the first's. */
  read(bytes: Buffer, start: number, line: number, builder: BatchBuilder): { end: number; lines: number } {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const { batch, missingNumbers } = builder;
    let [end, lines] = [start, 0];
    while (end < bytes.length) {
      const next = this.readLine(bytes, view, end, builder);
      if (next < 0) break;
      if (missingNumbers.length > 0) {
        for (const values of batch.numbers) if (missingNumbers.includes(values[batch.size])) values[batch.size] = NaN;
      }
      builder.endRow(line + lines++);
      end = next;
    }
    return { end, lines };
  }

  /** Sets the row's values and returns where the next line starts, or −1. */
  private readLine(bytes: Buffer, view: DataView, start: number, { batch }: BatchBuilder): number {
    const { kinds, places, separator, stopsBare, stopsQuoted, mark } = this;
    const { numbers, codes, size: row } = batch;
    // Comments and empty rows.
    const first = bytes[start];
    if (first <= SPACE || first === HASH_SIGN || first === MARK_START || first === separator) return -1;
    if (first === QUOTE && (bytes[start + 1] <= HASH_SIGN || bytes[start + 1] === MARK_START)) return -1;

    let at = start;
    for (let column = 0; column < kinds.length; column++) {
      if (column > 0 && bytes[at++] !== separator) return -1;
      const kind = kinds[column];
      const place = places[column];
      if (kind === NUMBER) {
        const end = scanNumber(bytes, view, at, mark, numbers[place], row);
        if (end >= 0 && stopsBare[bytes[end]] === 1) {
          at = end;
          continue;
        }
      } else if (kind === ID && this.alsoNumber[column] < 0) {
        let end = at;
        let id = 0;
        for (let digit = bytes[end] - ZERO; digit >>> 0 <= 9; digit = bytes[++end] - ZERO) id = (id * 10 + digit) | 0;
        if (end > at && end - at <= 9 && stopsBare[bytes[end]] === 1) {
          codes[place][row] = id;
          at = end;
          continue;
        }
      }

      const isQuoted = bytes[at] === QUOTE;
      const stops = isQuoted ? stopsQuoted : stopsBare;
      const from = isQuoted ? ++at : at;
      let hash = HASH_START;
      if (kind === SKIP) while (stops[bytes[at]] === 0) at++;
      else for (let byte = bytes[at]; stops[byte] === 0; byte = bytes[++at]) hash = hashStep(hash, byte);
      const to = at;
      if (isQuoted ? bytes[at++] !== QUOTE : to === from && separator === SPACE) return -1;
      if (kind === SKIP) continue;

      if (kind !== NUMBER) codes[place][row] = this.labels[place].meaningOf(bytes, from, to, hash);
      const values = this.alsoNumber[column] < 0 ? undefined : numbers[this.alsoNumber[column]];
      if (values && scanNumber(bytes, view, from, mark, values, row) !== to) {
        const word = this.words.meaningOf(bytes, from, to, hash);
        if (word < 0) return -1;
        values[row] = WORD_VALUES[word];
      }
    }
    while (bytes[at] === CARRIAGE_RETURN) at++;
    return bytes[at] === LINE_FEED ? at + 1 : -1;
  }
}
