// Reads regular lines of delimited text: first where their fields end, and then one column at a time.
// `server/src/readers/text/row-scanner.ts` lays out the memory and calls it.
import { CARRIAGE_RETURN, QUOTE } from "./fields";
import { numberIn, ZERO } from "./numbers";
import { meaningOf, TABLE_BYTES } from "./tokens";

export { findFields } from "./fields";

/** So many digits always fit in a positive 32-bit number. */
const MAX_ID_DIGITS: usize = 9;
/** These are the `WORD_VALUES` of `row-scanner.ts`. */
const WORD_VALUES = memory.data<f64>([NaN, 0, 1, Infinity, -Infinity]);

const TOKEN_TABLE: usize = (__heap_base + 15) & ~15;
/** Where the host's lists and text may start. */
export const FREE_MEMORY: usize = TOKEN_TABLE + TABLE_BYTES;

// Below, `ends` points into the list of `findFields`, at the end of the field before the column's first. Each later row
// is `stride` bytes further on. `owner` names the column among all those whose tokens are remembered.

function startOfField(ends: usize): usize {
  return load<u32>(ends) + 1;
}

function endOfField(ends: usize): usize {
  let to: usize = load<u32>(ends, 4);
  while (load<u8>(to - 1) == CARRIAGE_RETURN) to--;
  return to;
}

/** Returns how many rows were read, which stops before a field that is neither a number nor a known word. */
export function readNumbers(out: usize, ends: usize, stride: usize, rows: u32, owner: u32, decimalMark: i32): u32 {
  for (let row: u32 = 0; row < rows; row++, ends += stride) {
    const quotes = usize(load<u8>(startOfField(ends)) == QUOTE);
    const from = startOfField(ends) + quotes;
    const to = inline.always(endOfField(ends)) - quotes;
    let value = inline.always(numberIn(from, to, decimalMark));
    if (isNaN(value)) {
      const word = meaningOf(TOKEN_TABLE, owner, from, to);
      if (word < 0) return row;
      value = load<f64>(WORD_VALUES + 8 * word);
    }
    store<f64>(out + 8 * row, value);
  }
  return rows;
}

function codeOfField(ends: usize, owner: u32): i32 {
  const from = startOfField(ends);
  const quotes = usize(load<u8>(from) == QUOTE);
  return inline.always(meaningOf(TOKEN_TABLE, owner, from + quotes, inline.always(endOfField(ends)) - quotes));
}

export function readLevels(out: usize, ends: usize, stride: usize, rows: u32, owner: u32): void {
  for (let row: u32 = 0; row < rows; row++, ends += stride)
    store<i32>(out + 4 * row, inline.always(codeOfField(ends, owner)));
}

/** The whole number that fills the bytes from `from` to `to`, or −1. */
function idIn(from: usize, to: usize): i32 {
  if (to == from || to - from > MAX_ID_DIGITS) return -1;
  let id: i32 = 0;
  for (; from < to; from++) {
    const digit: u32 = load<u8>(from) - ZERO;
    if (digit > 9) return -1;
    id = 10 * id + digit;
  }
  return id;
}

/** A whole number is its own code. */
export function readIds(out: usize, ends: usize, stride: usize, rows: u32, owner: u32): void {
  for (let row: u32 = 0; row < rows; row++, ends += stride) {
    const id = inline.always(idIn(startOfField(ends), inline.always(endOfField(ends))));
    store<i32>(out + 4 * row, id >= 0 ? id : codeOfField(ends, owner));
  }
}
