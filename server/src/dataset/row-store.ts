import { max } from "d3-array";
import { formatCount } from "../format/numbers";
import { LIMITS } from "../protocol/limits";
import { UnreadableFileError, type ListNameColumn } from "../readers/batch";
import type { Dataset, FileProblem, ResultFile } from "./dataset";
import { filteredReplicates } from "./filtered-replicates";
import { bindHeader, type HeaderBinding } from "./ingest/binding";
import { Dictionaries } from "./ingest/columns";
import { FileRowSink, type RowDestination } from "./ingest/file-row-sink";
import { badRowProblems, partlyDerivedProblems } from "./ingest/row-problems";
import { MissingSes } from "./missing-se";
import { RowsToCome } from "./not-yet-run/rows-to-come";
import { Numberings } from "./numbering";
import { NameColumns } from "./pooled-names";
import { failureSlotsOf, resultSlotsOf } from "./result-slots";
import { LevelsInUse } from "./share-levels";
import { kindOfSlot } from "./slots";
import type { StoragePlan } from "./storage-plan";
import type { CapacityHint } from "./storage/cell-builder";
import { CellIndex } from "./storage/cell-index";
import { ColumnArena } from "./storage/column-arena";

/** Each row stores the id of its sink in 16 bits. */
const MAX_SINKS = 2 ** 16;

/** The rows of all a study's files, by cell. */
export class RowStore implements RowDestination {
  readonly index: CellIndex;
  readonly leftOutIndex: CellIndex;
  readonly estimateSlot: number;
  readonly seSlot: number;
  readonly resultSlots: number[];
  readonly failureSlots: number[];
  hasBlankValues = false;
  capacityHint: CapacityHint = { growth: 1, arena: new ColumnArena() };

  private readonly rowsToCome: RowsToCome;
  private readonly missingSes: MissingSes;
  private readonly shares: LevelsInUse[];
  private readonly dictionaries = new Dictionaries();
  private readonly numberings = new Numberings();
  private readonly nameColumns = new NameColumns();
  /** Bindings are cached by header, because thousands of files mostly share one. */
  private readonly bindings = new Map<string, HeaderBinding>();
  private readonly sinks: (FileRowSink | undefined)[] = [];
  private readonly freeIds: number[] = [];
  /** Discarded sinks whose rows are still in the cells. Removing the rows of many costs no more than those of one. */
  private discardedSinks: FileRowSink[] = [];

  constructor(private readonly plan: StoragePlan) {
    const slots = [...plan.slots.keys()];
    this.index = new CellIndex(plan);
    this.leftOutIndex = new CellIndex({ ...plan, study: { ...plan.study, cluster: [] }, slots: new Map() }, Infinity);
    this.estimateSlot = slots.indexOf("estimate");
    this.seSlot = slots.indexOf("se");
    const resultSlots = resultSlotsOf(plan);
    this.resultSlots = resultSlots.map((slot) => slots.indexOf(slot));
    this.failureSlots = failureSlotsOf(plan).map((slot) => slots.indexOf(slot));
    this.rowsToCome = new RowsToCome(resultSlots);
    this.missingSes = new MissingSes(plan);
    this.shares = slots
      .filter((slot) => kindOfSlot(slot) === "share")
      .map((slot) => new LevelsInUse(slot, this.dictionaries.of(slot, "share")));
  }

  open(name: string, captures: ReadonlyMap<string, string>): FileRowSink {
    if (this.freeIds.length === 0 && this.sinks.length === MAX_SINKS) this.removeDiscardedRows();
    const id = this.freeIds.pop() ?? this.sinks.length;
    if (id === MAX_SINKS) throw new UnreadableFileError("too many files end in an unfinished line", "limit");
    return (this.sinks[id] = new FileRowSink(this, id, name, captures));
  }

  discard(sink: FileRowSink | undefined): void {
    if (sink) this.discardedSinks.push(sink);
  }

  bind(
    columns: readonly string[],
    listNames: readonly ListNameColumn[],
    { name, captures }: FileRowSink,
  ): HeaderBinding {
    if (columns.length > LIMITS.columns) {
      throw new UnreadableFileError(`it has more columns than the limit of ${formatCount(LIMITS.columns)}`, "limit");
    }
    const file = { name, columns, listNames, captures: [...captures.keys()] };
    const key = JSON.stringify([columns, listNames, file.captures]);
    const binding = this.bindings.get(key) ?? bindHeader(this.plan, file, this.dictionaries, this.nameColumns);
    this.bindings.set(key, binding);
    return binding;
  }

  /** Takes the discarded sinks' rows out of the cells. */
  removeDiscardedRows(): void {
    if (this.discardedSinks.length === 0) return;
    const removeFromLine = new Float64Array(this.sinks.length).fill(Infinity);
    for (const { id } of this.discardedSinks) {
      removeFromLine[id] = 0;
      this.sinks[id] = undefined;
      this.freeIds.push(id);
    }
    this.discardedSinks = [];
    for (const index of [this.index, this.leftOutIndex]) index.removeRows(removeFromLine);
  }

  /** `names` are all the files in natural order, and `problems` what kept any of them from being read. */
  snapshot(names: readonly string[], problems: readonly FileProblem[]): Dataset {
    this.removeDiscardedRows();
    // A fresh arena lets the old one's last buffer be freed once no column uses it.
    this.capacityHint = { growth: 1, arena: new ColumnArena() };
    const rankOf = new Map(names.map((name, rank) => [name, rank]));
    const files = this.sinks.map((sink): ResultFile => ({
      name: sink?.name ?? "",
      rank: rankOf.get(sink?.name ?? "") ?? 0,
      hasLines: sink?.hasLines ?? false,
      captures: sink?.captures,
      names: sink?.names && new Map(sink.names),
      jointIds: this.plan.study.replicate.length > 1 ? this.dictionaries.jointIds : undefined,
    }));
    const ranks = Int32Array.from(files, ({ rank }) => rank);
    const stored = this.index
      .completeCells()
      .filter((cell) => cell.size > 0)
      .map((cell) => ({ cell, first: cell.firstAppearance(ranks) }))
      .sort((a, b) => a.first - b.first || a.cell.groupIndex - b.cell.groupIndex)
      .map(({ cell }) => cell.snapshot());
    const trackers = this.sinks.map((sink) => sink?.blankRows);
    const run = this.rowsToCome.leaveOut(stored, files, trackers, this.hasBlankValues);
    const cells = this.hasBlankValues ? this.missingSes.settle(run.cells) : run.cells;
    const leftOutByKey = new Map(this.leftOutIndex.completeCells().map((cell) => [cell.key, cell]));
    const filtered = new Map<string, number>();
    for (const cell of leftOutByKey.size > 0 ? cells : []) {
      const leftOut = leftOutByKey.get(cell.key);
      if (leftOut) filtered.set(cell.key, filteredReplicates(cell, run.withoutEmptyEnds(leftOut.snapshot())));
    }
    const sinks = this.sinks.filter((sink) => sink !== undefined).sort((a, b) => ranks[a.id] - ranks[b.id]);
    const sinksWithBadRows = sinks
      .filter((sink) => sink.badRowCount > 0)
      .sort((a, b) => ranks[a.id] - ranks[b.id] || a.badRows[0].line - b.badRows[0].line);
    const idsLeftOut = this.plan.study.where ? sinks.flatMap((sink) => sink.idsLeftOut.list()) : [];
    return {
      cells,
      files,
      fileCount: names.length,
      rows: cells.reduce((rows, cell) => rows + cell.size, 0),
      filtered,
      highestIdLeftOut: max(idsLeftOut, ({ last }) => last) ?? 0,
      idsLeftOut,
      numberingOf: (cell) => this.numberings.of(cell),
      shareLevels: new Map(this.shares.map((share) => [share.slot, share.in(cells)])),
      problems: [...problems, ...partlyDerivedProblems(sinks), ...badRowProblems(sinksWithBadRows), ...run.problems],
    };
  }
}
