import type { ReadAt } from "./follower";

/** A file up to this size is compared whole. */
const START_BYTES = 1 << 16;
const PROBE_BYTES = 256;
const MOST_PROBES = 16;

interface Probe {
  position: number;
  length: number;
  hash: number;
}

/** FNV-1a, which can go on from where it stopped. */
function hashOf(bytes: Uint8Array, hash = 0x811c9dc5): number {
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash;
}

/**
 * Tells an append from a rewrite without reading the whole file again. It knows the start of what was read, its
 * end, and a few places between. Any change of length in the middle moves the end.
 */
export class Fingerprint {
  length = 0;
  private readonly start: Probe = { position: 0, length: 0, hash: hashOf(new Uint8Array()) };
  private probes: Probe[] = [];

  extend(bytes: Uint8Array): void {
    const ofStart = bytes.subarray(0, START_BYTES - this.start.length);
    this.start.hash = hashOf(ofStart, this.start.hash);
    this.start.length += ofStart.length;
    this.length += bytes.length;
    if (this.length <= START_BYTES) return;
    const end = bytes.subarray(-PROBE_BYTES);
    if (this.probes.length === MOST_PROBES) this.probes = this.probes.filter((_, i) => i % 2 === 1);
    this.probes.push({ position: this.length - end.length, length: end.length, hash: hashOf(end) });
  }

  matches(read: ReadAt): boolean {
    return [this.start, ...this.probes].every(({ position, length, hash }) => hashOf(read(position, length)) === hash);
  }
}
