// Lends the arrays in which one block of a series is worked out. They lie in the memory of the WebAssembly loops in
// `server/assembly/blocks.ts`, which take each by its `byteOffset`.
import code from "../../assembly/built/blocks.wasm.mjs";

/** Rows are processed in blocks of this many, which are small enough to stay in the processor's cache. */
export const BLOCK_ROWS = 1024;

interface Loops {
  memory: WebAssembly.Memory;
  RESULTS: { value: number };
  FREE_MEMORY: { value: number };
  add: BinaryLoop;
  subtract: BinaryLoop;
  multiply: BinaryLoop;
  fill: (out: number, count: number, value: number) => void;
  parabolas: (out: number, x: number, y: number, count: number, ...coefficients: number[]) => void;
  withinMargin: (
    out: number,
    centres: number,
    scales: number,
    x: number,
    count: number,
    by: number,
    inside: number,
  ) => void;
  moments: (values: number, count: number) => void;
  coMoments: (x: number, y: number, count: number) => void;
  extremes: (values: number, count: number) => void;
  kthSmallest: (values: number, rank: number, from: number, to: number) => number;
  addNewValues: (table: number, bits: number, values: number, count: number) => number;
}

export type BinaryLoop = (out: number, a: number, b: number, count: number) => void;

const PAGE_BYTES = 1 << 16;
/** The extra cache line keeps the same row of two blocks from competing for one place in the cache. */
const BLOCK_BYTES = BLOCK_ROWS * Float64Array.BYTES_PER_ELEMENT + 64;
/** A page takes no memory until it is written. */
const MIN_BLOCKS = 256;

export const loops = new WebAssembly.Instance(new WebAssembly.Module(code)).exports as Loops;
const FIRST_BLOCK = 64 * Math.ceil(loops.FREE_MEMORY.value / 64);

/** All series share the blocks, since making an array costs more than a small cell's arithmetic. */
class ScratchBlocks {
  /** Counts the readings. What was taken in an earlier one may have been overwritten. */
  reading = 0;
  /** What the last of the loops that sum up a block gave. */
  results = new Float64Array(0);
  private buffer = new ArrayBuffer(0);
  private capacity = 0;
  private blocks: (Float64Array | undefined)[] = [];
  private takenCount = 0;

  /** Room is made for `maxBlocks` now, since growing the memory later would detach those that had been taken. */
  startReading(maxBlocks: number): void {
    this.reading++;
    this.takenCount = 0;
    if (maxBlocks <= this.capacity) return;
    const capacity = Math.max(maxBlocks, 2 * this.capacity, MIN_BLOCKS);
    loops.memory.grow(Math.ceil(((capacity - this.capacity) * BLOCK_BYTES) / PAGE_BYTES) + 1);
    this.capacity = capacity;
    this.buffer = loops.memory.buffer;
    this.results = new Float64Array(this.buffer, loops.RESULTS.value, 4);
    this.blocks = [];
  }

  take(length: number): Float64Array {
    const index = this.takenCount++;
    const block = this.blocks[index];
    if (block?.length === length) return block;
    return (this.blocks[index] = new Float64Array(this.buffer, FIRST_BLOCK + index * BLOCK_BYTES, length));
  }

  /** Takes a block with a copy of some values. */
  copyOf(values: Float64Array, from: number, to: number): Float64Array {
    const block = this.take(to - from);
    block.set(to - from === values.length ? values : values.subarray(from, to));
    return block;
  }

  /** Starts a reading with a copy of the block of `values` that begins at `from`. */
  read(values: Float64Array, from: number): Float64Array {
    this.startReading(1);
    return this.copyOf(values, from, Math.min(from + BLOCK_ROWS, values.length));
  }

  /** Gives the address of so many zero bytes. They last until a reading takes a second block. */
  zeroedSpace(bytes: number): number {
    this.startReading(1 + Math.ceil(bytes / BLOCK_BYTES));
    loops.fill(FIRST_BLOCK + BLOCK_BYTES, bytes / Float64Array.BYTES_PER_ELEMENT, 0);
    return FIRST_BLOCK + BLOCK_BYTES;
  }
}

export const scratch = new ScratchBlocks();
