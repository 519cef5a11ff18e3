import { Sheet } from "../../stats/series";
import type { Batch, Fault, TableSink, Wanted } from "../../table/table";
import type { Binding, BoundLane } from "./binding";
import { Blanks } from "./blanks";
import type { CellIndex } from "./cell-index";
import type { Frame } from "./columns";

/** The faults of a file that are kept in full. The rest are only counted. */
const FAULTS_KEPT = 20;

/** What a part needs of the store that it fills. */
export interface Destination {
  index: CellIndex;
  /** The places of these roles among the slots, or −1. */
  estimateSlot: number;
  seSlot: number;
  /** The slots that only running a replicate can fill. */
  resultSlots: readonly number[];
  bind(columns: readonly string[], part: Part): Binding;
  /** How many times its present size the study is likely to reach once the files have been read. */
  expectedGrowth: number;
}

const enum Soundness {
  Sound,
  Failed,
  /** Failed, with levels that may be nonsense. It counts only in a cell that its file already has. */
  Doubtful,
}

/** Rows that came from one file and leave together: all of it, or just its unfinished last line. */
export class Part implements TableSink {
  readonly faults: Fault[] = [];
  faultCount = 0;
  readonly blanks = new Blanks();
  hasLines = true;
  private binding?: Binding;

  constructor(
    private readonly destination: Destination,
    readonly id: number,
    readonly name: string,
    readonly captures: ReadonlyMap<string, string>,
  ) {}

  select(header: readonly string[]): Wanted {
    this.binding = this.destination.bind(header, this);
    return this.binding.wanted;
  }

  accept(batch: Batch): void {
    const { binding } = this;
    if (!binding) throw new Error("Rows came before their header.");
    const faults = batch.faults.filter((fault, i) => i === 0 || fault.line !== batch.faults[i - 1].line);
    this.faults.push(...faults.slice(0, FAULTS_KEPT - this.faults.length));
    this.faultCount += faults.length;

    const frame: Frame = { batch, sheet: new Sheet(batch.size), captures: [...this.captures.values()] };
    const codes = binding.factors.map((factor) => factor.codes(frame));
    const ids = binding.ids?.(frame);
    binding.lanes.forEach((lane, laneNumber) => {
      const find = this.destination.index.finder(lane.lane, laneNumber, binding.factors, codes);
      this.distribute(frame, lane, ids, find);
    });
    const results = binding.lanes.flatMap((lane) =>
      this.destination.resultSlots.map((slot) => lane.slots[slot](frame).values),
    );
    const labels = binding.factors.map(
      ({ dictionary }, i) =>
        (row: number) =>
          dictionary.levelOf(codes[i][row]).label,
    );
    this.blanks.take(batch, results, (row) => labels.map((label) => label(row)));
  }

  private distribute(
    frame: Frame,
    lane: BoundLane,
    ids: Int32Array | undefined,
    find: ReturnType<CellIndex["finder"]>,
  ): void {
    const { size, lines } = frame.batch;
    const slots = lane.slots.map((slot) => slot(frame).values);
    const where = lane.where?.(frame).values;
    const soundness = this.judge(frame, lane, slots);
    for (let row = 0; row < size; row++) {
      if (where && !where[row]) continue;
      const isDoubtful = soundness[row] === Soundness.Doubtful;
      const cell = find(row, !isDoubtful);
      if (!cell || (isDoubtful && (cell.size === 0 || cell.files.lastIndexOf(this.id, cell.size - 1) < 0))) continue;
      if (cell.size === cell.lines.length) cell.grow(this.destination.expectedGrowth);
      const at = cell.size++;
      if (ids) cell.ids[at] = ids[row];
      cell.files[at] = this.id;
      cell.lines[at] = lines[row];
      cell.failedCount += cell.failed[at] = Number(soundness[row] !== Soundness.Sound);
      for (let slot = 0; slot < slots.length; slot++) cell.slots[slot][at] = slots[slot][row];
    }
  }

  private judge(frame: Frame, lane: BoundLane, slots: Float64Array[]): Soundness[] {
    const { estimateSlot, seSlot } = this.destination;
    const soundness = new Array<Soundness>(frame.batch.size).fill(Soundness.Sound);
    const failOutside = (values: Float64Array, least: number): void => {
      for (let row = 0; row < values.length; row++) {
        if (!(values[row] >= least && values[row] < Infinity)) soundness[row] = Soundness.Failed;
      }
    };
    if (estimateSlot >= 0) failOutside(slots[estimateSlot], -Number.MAX_VALUE);
    if (seSlot >= 0) failOutside(slots[seSlot], 0);
    lane.converged?.(frame).values.forEach((converged, row) => {
      if (!converged) soundness[row] = Soundness.Failed;
    });
    for (const { row, number } of frame.batch.faults) {
      if (row === undefined) continue;
      if (number === undefined) soundness[row] = Soundness.Doubtful;
      else if (lane.numbersUsed.has(number)) soundness[row] = Soundness.Failed;
    }
    return soundness;
  }
}
