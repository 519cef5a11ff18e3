/** One table serves cell after cell, up to this many slots. */
const LARGEST_SPARE = 1 << 20;
let spare = new Int32Array(0);

function hashOf(columns: readonly Int32Array[], row: number): number {
  let hash = 0;
  for (let column = 0; column < columns.length; column++) {
    const high = columns[column][2 * row + 1];
    // NaN has many bit patterns. Infinity shares its exponent, and may as well share its hash.
    const bits = (high & 0x7ff0_0000) === 0x7ff0_0000 ? 1 : Math.imul(columns[column][2 * row], 0x85ebca6b) ^ high;
    hash = Math.imul(hash ^ bits ^ (bits >>> 15), 0x9e3779b1);
    hash ^= hash >>> 16;
  }
  hash = Math.imul(hash, 0xc2b2ae35);
  return hash ^ (hash >>> 15);
}

function areEqual(columns: readonly Float64Array[], a: number, b: number): boolean {
  for (let column = 0; column < columns.length; column++)
    if (!Object.is(columns[column][a], columns[column][b])) return false;
  return true;
}

/** For each row, the first row that has the same values. Undefined when no two rows do, which is the usual case. */
export function firstOccurrences(columns: readonly Float64Array[]): Uint32Array | undefined {
  const size = columns[0].length;
  const words = columns.map((column) => new Int32Array(column.buffer, column.byteOffset, 2 * size));
  const length = 2 ** (33 - Math.clz32(size));
  if (length > spare.length && length <= LARGEST_SPARE) spare = new Int32Array(length);
  // A free slot is 0. A taken one has its row's number plus 1 in the low bits, and more of its hash above them.
  const slots = length <= spare.length ? spare.subarray(0, length).fill(0) : new Int32Array(length);
  const low = slots.length - 1;
  let firsts: Uint32Array | undefined;
  for (let row = 0; row < size; row++) {
    const hash = hashOf(words, row);
    let slot = hash & low;
    while (slots[slot] !== 0 && ((slots[slot] ^ hash) & ~low || !areEqual(columns, (slots[slot] & low) - 1, row)))
      slot = (slot + 1) & low;
    if (slots[slot] === 0) slots[slot] = (hash & ~low) | (row + 1);
    else (firsts ??= new Uint32Array(size).map((_, own) => own))[row] = (slots[slot] & low) - 1;
  }
  return firsts;
}
