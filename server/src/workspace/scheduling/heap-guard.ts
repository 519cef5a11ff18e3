// Node ends the whole process when its heap is full, and the language server has other studies to follow. So the work
// that is filling the heap is given up shortly before that.
import { getHeapSpaceStatistics, getHeapStatistics } from "node:v8";

const MIB = 1024 * 1024;
/** The part of the heap's limit that only new objects may use. */
const YOUNG_BYTES = 48 * MIB;
/** V8 collects halfway between what is alive and the limit, so the heap is this full only once 80% of it is alive. */
const FULL_SHARE = 0.9;
/** Work that has added less than this share is not what fills the heap, so that a small study goes on. */
const BLAMED_SHARE = 0.02;

export class HeapFullError extends Error {
  constructor(limitBytes: number) {
    const mib = Math.round(limitBytes / MIB);
    super(
      `This study needs more memory than is left of Node's heap, whose limit is ${mib} MiB. List fewer under "measures", ` +
        `or keep fewer cells with "methods", "estimands" or "where". On the command line, NODE_OPTIONS=--max-old-space-size=${2 * mib} doubles the limit.`,
    );
  }
}

function oldBytes(): number {
  const spaces = getHeapSpaceStatistics().filter(({ space_name: name }) => !name.startsWith("new_"));
  return spaces.reduce((total, { space_used_size: used }) => total + used, 0);
}

/** Watches one task. `before` and `after` are called around each of its slices. */
export class HeapGuard {
  private addedBytes = 0;
  private bytesBefore = 0;

  before(): void {
    this.bytesBefore = oldBytes();
  }

  after(): void {
    const [used, limit] = [oldBytes(), getHeapStatistics().heap_size_limit - YOUNG_BYTES];
    this.addedBytes += Math.max(0, used - this.bytesBefore);
    // In a small heap, the new objects that are about to grow old would take more than the share that is left.
    const isFull = used > Math.min(FULL_SHARE * limit, limit - YOUNG_BYTES);
    if (isFull && this.addedBytes > BLAMED_SHARE * limit) throw new HeapFullError(limit);
  }
}
