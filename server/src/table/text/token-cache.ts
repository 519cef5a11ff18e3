const SLOTS = 1 << 12;
const POOL_BYTES = 1 << 16;

export const HASH_START = 0x811c9dc5 | 0;

/** One step of FNV-1a. */
export function hashStep(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x01000193);
}

/** Remembers what short runs of bytes mean, so that a label is made into a string once and not on every row. */
export class TokenCache {
  private readonly pool = new Uint8Array(POOL_BYTES);
  /** Where each slot's bytes are in the pool. A free slot has an end of 0. */
  private readonly starts = new Int32Array(SLOTS);
  private readonly ends = new Int32Array(SLOTS);
  private readonly meanings = new Int32Array(SLOTS);
  private used = 1;
  private count = 0;

  constructor(private readonly interpret: (text: string) => number) {}

  meaningOf(bytes: Buffer, start: number, end: number, hash: number): number {
    const { pool, starts, ends } = this;
    let slot = (hash ^ (hash >>> 15)) & (SLOTS - 1);
    for (; ends[slot] !== 0; slot = (slot + 1) & (SLOTS - 1)) {
      const shift = starts[slot] - start;
      if (ends[slot] - shift !== end) continue;
      let at = start;
      while (at < end && bytes[at] === pool[at + shift]) at++;
      if (at === end) return this.meanings[slot];
    }
    return this.learn(bytes, start, end, slot);
  }

  /** A full cache starts afresh, which suits ids that each come on a few rows together. */
  private learn(bytes: Buffer, start: number, end: number, slot: number): number {
    const meaning = this.interpret(bytes.toString("utf8", start, end));
    if (this.count === SLOTS / 2 || this.used + end - start > POOL_BYTES) {
      this.ends.fill(0);
      [this.used, this.count] = [1, 0];
      return meaning;
    }
    this.starts[slot] = this.used;
    this.ends[slot] = this.used += bytes.copy(this.pool, this.used, start, end);
    this.meanings[slot] = meaning;
    this.count++;
    return meaning;
  }
}
