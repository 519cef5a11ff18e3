// Follows how each cell's replicates are numbered, so that the missing ones can be named without reading the rows.
import { memoized } from "../task/memoized";
import type { CellRows } from "./dataset";
import { IncrementalScan } from "./incremental-scan";
import type { CompactIntegers } from "./storage/compact-integers";
import { greatestCommonDivisor, IdStretches, MIN_MISSING_IDS, type Stretch } from "./stretches";

/** A cell's replicate ids, where all are whole numbers. */
export interface Numbering {
  /** The largest number that divides every difference between them. It is 0 while there is only one. */
  step: number;
  stretches: readonly Stretch[];
}

interface Tally {
  step: number;
  /** It is absent once an id has proved not to be a whole number. */
  stretches?: IdStretches;
}

function stepAfter(step: number, ids: CompactIntegers, from: number, size: number): number {
  const origin = ids.at(0);
  for (let row = from; row < size && step !== 1; row++) step = greatestCommonDivisor(ids.at(row) - origin, step);
  return step;
}

function addIds(tally: Tally, { ids, size }: CellRows, from: number): void {
  if (!ids || !tally.stretches) return;
  const step = stepAfter(tally.step, ids, from, size);
  // A smaller step opens gaps among the earlier ids. It at least halves each time, so they are seldom read again.
  const [stretches, start] =
    step === tally.step ? [tally.stretches, from] : [new IdStretches(step * MIN_MISSING_IDS), 0];
  Object.assign(tally, { step, stretches });
  for (let row = start; row < size; row++) {
    const id = ids.at(row);
    if (id < 0) {
      tally.stretches = undefined;
      return;
    }
    stretches.add(id);
  }
}

/** Keeps each cell's `Numbering` up to date. */
export class Numberings {
  private readonly tallies = new IncrementalScan<Tally>(() => ({ step: 0, stretches: new IdStretches() }), addIds);
  private readonly ofIrregular = memoized((cell: CellRows): Numbering | undefined => {
    const { step, stretches } = this.tallies.of(cell);
    return stretches && { step, stretches: stretches.list() };
  });

  /** The result is undefined unless all the cell's ids are whole numbers. */
  of(cell: CellRows): Numbering | undefined {
    const { ids, size } = cell;
    const step = ids?.equalStep;
    if (ids && step !== undefined && size > 1 && ids.ascends(size))
      return { step, stretches: [{ first: ids.at(0), last: ids.at(size - 1) }] };
    return ids && this.ofIrregular(cell);
  }
}
