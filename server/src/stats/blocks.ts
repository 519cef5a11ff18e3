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
  withinMargin: (out: number, centres: number, scales: number, x: number, count: number, by: number, inside: number) => void;
  moments: (values: number, count: number) => void;
  coMoments: (x: number, y: number, count: number) => void;
}

export type BinaryLoop = (out: number, a: number, b: number, count: number) => void;

const PAGE_BYTES = 1 << 16;
/** The extra cache line keeps the same row of two blocks from competing for one place in the cache. */
const BLOCK_BYTES = BLOCK_ROWS * Float64Array.BYTES_PER_ELEMENT + 64;
/** This is twice what the longest expression could use. Growing the memory later would detach every block. */
const MAX_BLOCKS = 8192;

export const loops = new WebAssembly.Instance(new WebAssembly.Module(code)).exports as Loops;
const FIRST_BLOCK = 64 * Math.ceil(loops.FREE_MEMORY.value / 64);
// A page takes no memory until it is written.
loops.memory.grow(Math.ceil((MAX_BLOCKS * BLOCK_BYTES) / PAGE_BYTES));
const { buffer } = loops.memory;

/** What the last call of `loops.moments` or `loops.coMoments` gave. */
export const loopResults = new Float64Array(buffer, loops.RESULTS.value, 4);

/** All series share the blocks, since making an array costs more than a small cell's arithmetic. */
class ScratchBlocks {
  /** Counts the readings. What was taken in an earlier one may have been overwritten. */
  reading = 0;
  private readonly blocks: (Float64Array | undefined)[] = [];
  private takenCount = 0;

  startReading(): void {
    this.reading++;
    this.takenCount = 0;
  }

  take(length: number): Float64Array {
    const index = this.takenCount++;
    const block = this.blocks[index];
    if (block?.length === length) return block;
    return (this.blocks[index] = new Float64Array(buffer, FIRST_BLOCK + index * BLOCK_BYTES, length));
  }

  /** Takes a block with a copy of some values. */
  copyOf(values: Float64Array, from: number, to: number): Float64Array {
    const block = this.take(to - from);
    block.set(to - from === values.length ? values : values.subarray(from, to));
    return block;
  }
}

export const scratch = new ScratchBlocks();
