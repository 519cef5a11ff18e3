// Sums up a set of whole numbers, such as replicate ids, as the stretches that it covers.
import { sum } from "d3-array";

/** The numbers from `first` to `last`, both included. */
export interface Stretch {
  first: number;
  last: number;
}

/** Fewer missing ids in a row than this are taken for failures, and do not end a stretch. This is a judgement. */
export const MIN_MISSING_IDS = 10;

/** Ids in more stretches than this are as good as random, and are kept as one stretch. It bounds an append's cost. */
const MAX_STRETCHES = 2000;

export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestCommonDivisor(b, a % b);
}

/** New stretches in ascending order, with those joined that overlap or are at most `maxJump` apart. */
export function joinStretches(stretches: readonly Stretch[], maxJump: number): Stretch[] {
  const joined: Stretch[] = [];
  for (const { first, last } of [...stretches].sort((a, b) => a.first - b.first)) {
    const previous = joined.at(-1);
    if (previous && first - previous.last <= maxJump) previous.last = Math.max(previous.last, last);
    else joined.push({ first, last });
  }
  return joined;
}

/** What lacks between stretches that are in order, of numbers that go up by `step`. */
export function gapsBetween(stretches: readonly Stretch[], step: number): Stretch[] {
  return stretches.slice(1).map(({ first }, i) => ({ first: stretches[i].last + step, last: first - step }));
}

/** How many numbers some stretches hold, if they do not overlap and the numbers go up by `step`. */
export function countIn(stretches: readonly Stretch[], step = 1): number {
  return sum(stretches, ({ first, last }) => (last - first) / step + 1);
}

/** Gathers ids into stretches, in whatever order they come. Ids at most `maxJump` apart are in one stretch. */
export class IdStretches {
  private stretches: Stretch[] = [];
  private current?: Stretch;

  constructor(private maxJump = MIN_MISSING_IDS) {}

  add(id: number): void {
    const { current, maxJump } = this;
    if (current && id >= current.first - maxJump && id <= current.last + maxJump) {
      if (id > current.last) current.last = id;
      else if (id < current.first) current.first = id;
      return;
    }
    this.stretches.push((this.current = { first: id, last: id }));
    if (this.stretches.length > 2 * MAX_STRETCHES) this.list();
  }

  /** The stretches so far, in ascending order. Later ids do not change them. */
  list(): readonly Stretch[] {
    let joined = joinStretches(this.stretches, this.maxJump);
    if (joined.length > MAX_STRETCHES) joined = joinStretches(joined, (this.maxJump = Infinity));
    this.stretches = [...joined];
    this.current = undefined;
    return joined;
  }
}
