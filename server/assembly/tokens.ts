// A hash table from a token (the bytes of one field) to its meaning, so that a label is made into a string once and not
// on every row. A token of over 7 bytes is known only by a 64-bit hash. Among the 32,768 that the table holds at most,
// the chance that two share one is about 32768² / 2⁶⁵, or 3 in 10¹¹.
import { MULTIPLIER } from "./hashing";

/** The host says what a token means in the column that is being read. */
declare function interpret(from: usize, to: usize): i32;

const SLOT_BITS: u64 = 16;
const SLOT_COUNT: u32 = 1 << 16;
/** A slot holds the hash, its owner and the meaning. The owner of an empty slot is 0. */
const SLOT_BYTES: u32 = 16;
export const TABLE_BYTES: usize = SLOT_COUNT * SLOT_BYTES;

let tokenCount: u32 = 0;

function hashOf(from: usize, to: usize): u64 {
  let hash: u64 = 0;
  for (; to - from >= 8; from += 8) {
    hash = (hash ^ load<u64>(from)) * MULTIPLIER;
    hash = (hash ^ (hash >> 32)) * MULTIPLIER;
    hash ^= hash >> 29;
  }
  // A token has no zero byte, so its last bytes are told from fewer.
  return hash ^ (load<u64>(from) & ((u64(1) << u64(8 * (to - from))) - 1));
}

function learn(table: usize, slot: usize, hash: u64, owner: u32, from: usize, to: usize): i32 {
  const meaning = interpret(from, to);
  // A full table starts afresh, which suits ids that each come on a few rows together.
  if (++tokenCount > SLOT_COUNT / 2) {
    memory.fill(table, 0, TABLE_BYTES);
    tokenCount = 0;
    return meaning;
  }
  store<u64>(slot, hash);
  store<u32>(slot, owner, 8);
  store<i32>(slot, meaning, 12);
  return meaning;
}

/** The same token has a meaning of its own for each `owner`, which must not be 0. */
export function meaningOf(table: usize, owner: u32, from: usize, to: usize): i32 {
  const hash = inline.always(hashOf(from, to));
  let index = u32(((hash + (u64(owner) << 24)) * MULTIPLIER) >> (64 - SLOT_BITS));
  let slot = table + index * SLOT_BYTES;
  while (load<u32>(slot, 8) != owner || load<u64>(slot) != hash) {
    if (load<u32>(slot, 8) == 0) return learn(table, slot, hash, owner, from, to);
    index = (index + 1) & (SLOT_COUNT - 1);
    slot = table + index * SLOT_BYTES;
  }
  return load<i32>(slot, 12);
}
