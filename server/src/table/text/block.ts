// A stretch of regular lines can be read knowing nothing of the lines before it, and so on another thread.
import { isUtf8 } from "node:buffer";
import { BatchBuilder } from "../batch-builder";
import { Dictionary, IdDictionary } from "../dictionary";
import type { Batch, TableSink, Wanted } from "../table";
import type { Level } from "../values";
import { LINE_FEED } from "./ascii";
import type { Dialect } from "./dialect";
import { FastPath } from "./fast-path";

/** How to read a block. Like `Block`, it is plain data that can cross between threads. */
export interface BlockPlan {
  dialect: Dialect;
  header: readonly string[];
  numbers: readonly number[];
  levels: readonly { column: number; isId: boolean }[];
}

export interface Block {
  /** Where its lines start and end in the bytes that it was read from. */
  start: number;
  end: number;
  /** Their codes are the block's own. */
  batches: Pick<Batch, "size" | "numbers" | "codes">[];
  /** For each column of levels, those that the block's codes stand for. */
  levels: (readonly Level[])[];
}

export function planFor(dialect: Dialect, header: readonly string[], { numbers, levels }: Wanted): BlockPlan {
  return {
    dialect,
    header,
    numbers,
    levels: levels.map(({ column, dictionary }) => ({ column, isId: dictionary instanceof IdDictionary })),
  };
}

/** Enough for any block of this length: a field takes a byte at least, and may be kept as a number and as two codes. */
export const spaceFor = (length: number): number => 17 * length;

/**
 * The whole lines after the first line end, with their columns in `space`. Undefined unless the fast path takes every
 * one of them.
 */
export function readBlock(
  bytes: Buffer,
  { dialect, header, numbers, levels }: BlockPlan,
  space: ArrayBufferLike,
): Block | undefined {
  const [start, end] = [bytes.indexOf(LINE_FEED) + 1, bytes.lastIndexOf(LINE_FEED) + 1];
  const lines = bytes.subarray(start, end);
  if (!isUtf8(lines)) return undefined;

  const wanted = {
    numbers,
    levels: levels.map(({ column, isId }) => ({ column, dictionary: isId ? new IdDictionary() : new Dictionary() })),
  };
  const batches: Block["batches"] = [];
  const [integers, doubles] = [new Int32Array(space), new Float64Array(space)];
  let used = 0;
  const keep = <T extends Float64Array | Int32Array>(whole: T, column: ArrayLike<number>): T => {
    const from = used / whole.BYTES_PER_ELEMENT;
    whole.set(column, from);
    used += 8 * Math.ceil((column.length * whole.BYTES_PER_ELEMENT) / 8);
    return whole.subarray(from, from + column.length) as T;
  };
  const accept = ({ size, numbers: values, codes }: Batch): void => {
    const cut = (column: Float64Array | Int32Array): ArrayLike<number> => column.subarray(0, size);
    batches.push({
      size,
      numbers: values.map((own) => keep(doubles, cut(own))),
      codes: codes.map((own) => keep(integers, cut(own))),
    });
  };
  const builder = new BatchBuilder({ select: () => wanted, accept }, header, dialect, Infinity);
  if (FastPath.for(builder, dialect)?.read(lines, 0, 0, builder).end !== lines.length) return undefined;
  builder.end();
  return { start, end, batches, levels: wanted.levels.map(({ dictionary }) => dictionary.levels) };
}

function recode(codes: Int32Array, levels: readonly Level[], dictionary: Dictionary): void {
  const shared = Int32Array.from(levels, (level) => dictionary.codeOf(level));
  if (dictionary instanceof IdDictionary) {
    if (levels.length > 0) codes.set(codes.map((code) => (code < 0 ? shared[~code] : code)));
  } else if (shared.some((code, own) => code !== own)) {
    for (let row = 0; row < codes.length; row++) codes[row] = shared[codes[row]];
  }
}

let lineNumbers = new Uint32Array(0);

/** Gives a block's rows to a sink as if they had been read there, and returns how many they are. */
export function writeBlock(
  { batches, levels }: Block,
  header: readonly string[],
  firstLine: number,
  sink: TableSink,
): number {
  const wanted = sink.select(header);
  let line = firstLine;
  for (const batch of batches) {
    batch.codes.forEach((codes, i) => recode(codes, levels[i], wanted.levels[i].dictionary));
    if (batch.size > lineNumbers.length) lineNumbers = new Uint32Array(2 * batch.size);
    const lines = lineNumbers;
    for (let row = 0; row < batch.size; row++) lines[row] = line + row;
    sink.accept({ ...batch, lines, faults: [] });
    line += batch.size;
  }
  return line - firstLine;
}
