/** Numbers each row by its values, from 0 in order of first appearance, so that equal rows have equal codes. */
export function codesOf(columns: readonly Float64Array[]): { codes: Uint32Array; distinct: number } {
  const size = columns[0].length;
  const hashes = new Int32Array(size);
  for (const column of columns) mixIn(hashes, column);

  const bits = 33 - Math.clz32(size);
  // Each holds a row's number plus 1, and 0 while it is free.
  const slots = new Uint32Array(2 ** bits);
  const codes = new Uint32Array(size);
  let distinct = 0;
  for (let row = 0; row < size; row++) {
    for (let slot = hashes[row] >>> (32 - bits); ; slot = (slot + 1) & (slots.length - 1)) {
      const earlier = slots[slot] - 1;
      if (earlier < 0) {
        slots[slot] = row + 1;
        codes[row] = distinct++;
        break;
      }
      if (hashes[earlier] === hashes[row] && areEqual(columns, earlier, row)) {
        codes[row] = codes[earlier];
        break;
      }
    }
  }
  return { codes, distinct };
}

function mixIn(hashes: Int32Array, column: Float64Array): void {
  const words = new Int32Array(column.buffer, column.byteOffset, 2 * column.length);
  for (let row = 0; row < hashes.length; row++) {
    // NaN has many bit patterns.
    const bits = Number.isNaN(column[row]) ? 1 : Math.imul(words[2 * row], 0x85ebca6b) ^ words[2 * row + 1];
    const mixed = Math.imul(hashes[row] ^ bits, 0x9e3779b1);
    hashes[row] = Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35);
  }
}

function areEqual(columns: readonly Float64Array[], a: number, b: number): boolean {
  return columns.every((column) => Object.is(column[a], column[b]));
}
