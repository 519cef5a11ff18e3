// Runs the WebAssembly loops of `server/assembly/rows.ts`. One instance serves the whole thread, since each takes
// gigabytes of address space.
import code from "../../../assembly/built/rows.wasm.mjs";
import type { Batch } from "../batch";

/** The values that a word, such as NA or TRUE, may have in a column of numbers. */
export const WORD_VALUES = [NaN, 0, 1, Infinity, -Infinity];

/** One column to read. A column that is requested both as numbers and as levels is read twice. */
export interface ScannedColumn {
  /** The column's index in the header. */
  column: number;
  /** Gives a level's code or, in a column of numbers, the word's index in `WORD_VALUES` or −1. */
  interpret: (text: string) => number;
}

export interface LineFormat {
  width: number;
  separator: number;
  numbers: (ScannedColumn & { decimalMark: number })[];
  levels: (ScannedColumn & { isId: boolean })[];
}

type ColumnLoop = (out: number, ends: number, stride: number, rows: number, owner: number) => void;

interface Loops {
  memory: WebAssembly.Memory;
  FREE_MEMORY: { value: number };
  findFields: (ends: number, at: number, width: number, separator: number, maxRows: number) => number;
  readNumbers: (...args: [...Parameters<ColumnLoop>, decimalMark: number]) => number;
  readLevels: ColumnLoop;
  readIds: ColumnLoop;
}

const PAGE_BYTES = 1 << 16;
/** A loop may look this far before and after the text, and may list this many field ends too many. */
const MARGIN = 128;
/** About this many fields are read in one go, so that their text stays in the processor's cache. */
const FIELDS_PER_SCAN = 8192;
const MIN_ROWS_PER_SCAN = 16;

let memoryBytes = Buffer.alloc(0);
/** The column that is being read. */
let current: ScannedColumn | undefined;

const loops = new WebAssembly.Instance(new WebAssembly.Module(code), {
  numbers: {
    parseDigits: (from: number, to: number) => Number(memoryBytes.toString("latin1", from, to).replace(",", ".")),
  },
  tokens: { interpret: (from: number, to: number) => current?.interpret(memoryBytes.toString("utf8", from, to)) },
}).exports as Loops;

// The memory holds one column, then the text, and then the list of where its fields end.
const COLUMN_AT = loops.FREE_MEMORY.value;
const TEXT_AT = COLUMN_AT + FIELDS_PER_SCAN * Float64Array.BYTES_PER_ELEMENT + MARGIN;
let loadedText: Buffer | undefined;
let nextOwner = 1;

function load(text: Buffer, bytesNeeded: number): void {
  if (bytesNeeded > memoryBytes.length) {
    loops.memory.grow(Math.max(0, Math.ceil((bytesNeeded - loops.memory.buffer.byteLength) / PAGE_BYTES)));
    memoryBytes = Buffer.from(loops.memory.buffer);
  }
  if (text === loadedText) return;
  memoryBytes.set((loadedText = text), TEXT_AT);
  memoryBytes[TEXT_AT + text.length] = 0;
}

/** Reads lines of one format. */
export class RowScanner {
  private readonly rowsPerScan: number;
  /** The loops remember each column's tokens under a number of its own, from this one on. */
  private readonly firstOwner = nextOwner;

  constructor(private readonly format: LineFormat) {
    nextOwner += format.numbers.length + format.levels.length;
    this.rowsPerScan = Math.max(MIN_ROWS_PER_SCAN, Math.floor(FIELDS_PER_SCAN / format.width));
  }

  /**
   * Writes lines from `start` into the batch's next rows, without changing its size. `isStopped` says that the text
   * ended or a line was not regular. The text must not change between calls.
   */
  scan(text: Buffer, start: number, batch: Batch): { rows: number; end: number; isStopped: boolean } {
    const { width, separator, numbers, levels } = this.format;
    const maxRows = Math.min(this.rowsPerScan, batch.lines.length - batch.size);
    const ends = 4 * Math.ceil((TEXT_AT + text.length + MARGIN) / 4);
    const stride = 4 * width;
    load(text, ends + maxRows * stride + 4 * MARGIN);
    const { buffer } = memoryBytes;

    let rows = loops.findFields(ends, TEXT_AT + start, width, separator, maxRows);
    let owner = this.firstOwner;
    // The numbers come first, so that a repeated header is declined before its names are taken for levels.
    for (let i = 0; i < numbers.length && rows > 0; i++) {
      const { column, decimalMark } = (current = numbers[i]);
      rows = loops.readNumbers(COLUMN_AT, ends + 4 * column, stride, rows, owner++, decimalMark);
      batch.numbers[i].set(new Float64Array(buffer, COLUMN_AT, rows), batch.size);
    }
    for (let i = 0; i < levels.length && rows > 0; i++) {
      const { column, isId } = (current = levels[i]);
      (isId ? loops.readIds : loops.readLevels)(COLUMN_AT, ends + 4 * column, stride, rows, owner++);
      batch.codes[i].set(new Int32Array(buffer, COLUMN_AT, rows), batch.size);
    }
    return { rows, end: memoryBytes.readUInt32LE(ends + rows * stride) + 1 - TEXT_AT, isStopped: rows < maxRows };
  }
}
