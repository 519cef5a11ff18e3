// Finds rows with identical values, using an open-addressing hash table over the bits of their doubles.
import { BLOCK_ROWS, loops, scratch } from "./blocks";

/** The arrays for up to this many rows are kept and reused for the next cell. */
const MAX_REUSED_ROWS = 1 << 18;
let reused = new Int32Array(0);

/** Mixes one column, as pairs of 32-bit words, into each row's hash. The multipliers are arbitrary odd numbers. */
function mixIn(hashes: Int32Array, words: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) {
    const highWord = words[2 * row + 1];
    // NaN has many bit patterns, which must all hash alike. The test of the exponent also catches ±Infinity,
    // harmlessly.
    const bits = (highWord & 0x7ff0_0000) === 0x7ff0_0000 ? 1 : Math.imul(words[2 * row], 0x85ebca6b) ^ highWord;
    const hash = Math.imul(hashes[row] ^ bits ^ (bits >>> 15), 0x9e3779b1);
    hashes[row] = hash ^ (hash >>> 16);
  }
}

function areEqual(columns: readonly Float64Array[], a: number, b: number): boolean {
  for (let column = 0; column < columns.length; column++)
    if (!Object.is(columns[column][a], columns[column][b])) return false;
  return true;
}

/** A free slot is 0. A taken one holds its row's index plus 1 in its low bits, and the rest of the hash above them. */
function findFirsts(columns: readonly Float64Array[], hashes: Int32Array, slots: Int32Array): Uint32Array | undefined {
  const indexMask = slots.length - 1;
  let firstRows: Uint32Array | undefined;
  for (let row = 0; row < hashes.length; row++) {
    const hash = hashes[row];
    let slot = hash & indexMask;
    let entry = slots[slot];
    while (entry !== 0 && ((entry ^ hash) & ~indexMask || !areEqual(columns, (entry & indexMask) - 1, row)))
      entry = slots[(slot = (slot + 1) & indexMask)];
    if (entry === 0) slots[slot] = (hash & ~indexMask) | (row + 1);
    else (firstRows ??= ownPositions(hashes.length))[row] = (entry & indexMask) - 1;
  }
  return firstRows;
}

function ownPositions(size: number): Uint32Array {
  return new Uint32Array(size).map((_, position) => position);
}

/** Tells quickly that no two values are the same, as with nearly all continuous ones. False means that some may be. */
function areAllDifferent(values: Float64Array): boolean {
  if (values.length > MAX_REUSED_ROWS) return false;
  // The table is kept sparse, since a slot that is already taken stalls the processor.
  const bits = 34 - Math.clz32(values.length);
  const table = scratch.zeroedSpace(Uint32Array.BYTES_PER_ELEMENT * 2 ** bits);
  for (let from = 0; from < values.length; from += BLOCK_ROWS) {
    const block = scratch.read(values, from);
    if (!loops.addNewValues(table, bits, block.byteOffset, block.length)) return false;
  }
  return true;
}

/** Gives, for each row, the first row with the same values. The result is undefined when all the rows differ. */
export function firstOccurrences(columns: readonly Float64Array[]): Uint32Array | undefined {
  const size = columns[0].length;
  if (areAllDifferent(columns[0])) return undefined;
  // The table's size is a power of two, and more than twice the number of rows.
  const slotCount = 2 ** (33 - Math.clz32(size));
  const space =
    size + slotCount <= reused.length ? reused.fill(0, 0, size + slotCount) : new Int32Array(size + slotCount);
  if (size <= MAX_REUSED_ROWS) reused = space;
  const hashes = space.subarray(0, size);
  for (const column of columns) mixIn(hashes, new Int32Array(column.buffer, column.byteOffset, 2 * size));
  return findFirsts(columns, hashes, space.subarray(size, size + slotCount));
}
