import { formatCount } from "../../protocol/format";
import { LIMITS } from "../../protocol/limits";
import { TableError } from "../../table/table";
import type { Dataset, FileProblem, SourceFile } from "../dataset";
import { lacksLevel } from "./blanks";
import { bind, type Binding } from "./binding";
import type { Outlook } from "./cell-builder";
import { CellIndex } from "./cell-index";
import { Dictionaries } from "./columns";
import type { Layout } from "./layout";
import { badRowProblems, notYetRunProblems } from "./row-problems";
import { Part, type Destination } from "./part";
import { Slabs } from "./slabs";
import { Sorter } from "./sorter";

/** Each row names its part in 16 bits. */
const MOST_PARTS = 2 ** 16;

/** The rows of all a study's files, by cell. */
export class Store implements Destination {
  readonly index: CellIndex;
  readonly sorter = new Sorter();
  readonly estimateSlot: number;
  readonly seSlot: number;
  readonly resultSlots: number[];
  outlook: Outlook = { growth: 1, slabs: new Slabs() };

  private readonly dictionaries = new Dictionaries();
  /** Thousands of shards mostly share one header. */
  private readonly bindings = new Map<string, Binding>();
  private readonly parts: (Part | undefined)[] = [];
  private readonly freeIds: number[] = [];
  /** Parts whose rows are still in the cells. Taking out many at once costs no more than taking out one. */
  private discarded: Part[] = [];

  constructor(private readonly layout: Layout) {
    const slots = [...layout.slots.keys()];
    this.index = new CellIndex(layout);
    this.estimateSlot = slots.indexOf("estimate");
    this.seSlot = slots.indexOf("se");
    const placesOf = (pattern: RegExp): number[] => slots.flatMap((slot, place) => (pattern.test(slot) ? [place] : []));
    const ofRoles = placesOf(/^(estimate|se|lower|upper|p)$/);
    this.resultSlots = ofRoles.length > 0 ? ofRoles : placesOf(/^column /);
  }

  open(name: string, captures: ReadonlyMap<string, string>): Part {
    if (this.freeIds.length === 0 && this.parts.length === MOST_PARTS) this.sweep();
    const id = this.freeIds.pop() ?? this.parts.length;
    if (id === MOST_PARTS) throw new TableError("too many files end in an unfinished line", "limit");
    return (this.parts[id] = new Part(this, id, name, captures));
  }

  discard(part: Part | undefined): void {
    if (part) this.discarded.push(part);
  }

  bind(columns: readonly string[], { name, captures }: Part): Binding {
    if (columns.length > LIMITS.columns) {
      throw new TableError(`it has more columns than the limit of ${formatCount(LIMITS.columns)}`, "limit");
    }
    const file = { name, columns, captures: [...captures.keys()] };
    const key = JSON.stringify([columns, file.captures]);
    const binding = this.bindings.get(key) ?? bind(this.layout, file, this.dictionaries);
    this.bindings.set(key, binding);
    return binding;
  }

  /** Takes the discarded parts' rows out of the cells. */
  sweep(): void {
    if (this.discarded.length === 0) return;
    const gone = new Float64Array(this.parts.length).fill(Infinity);
    for (const { id } of this.discarded) {
      gone[id] = 0;
      this.parts[id] = undefined;
      this.freeIds.push(id);
    }
    this.discarded = [];
    for (const cell of this.index.numbered) cell.removeRows(gone);
    this.index.prune();
  }

  /** `names` are all the files in natural order, and `problems` what kept any of them from being read. */
  snapshot(names: readonly string[], problems: readonly FileProblem[]): Dataset {
    this.sweep();
    // The last slab must be free to go once its columns have.
    this.outlook = { growth: 1, slabs: new Slabs() };
    const rankOf = new Map(names.map((name, rank) => [name, rank]));
    const files = this.parts.map((part): SourceFile => ({
      name: part?.name ?? "",
      rank: rankOf.get(part?.name ?? "") ?? 0,
      hasLines: part?.hasLines ?? false,
    }));
    const ranks = Int32Array.from(files, ({ rank }) => rank);
    const waiting = this.parts
      .filter((part): part is Part => part?.blanks.notYetRun !== undefined)
      .sort((a, b) => ranks[a.id] - ranks[b.id]);
    const waitingFrom = Float64Array.from(this.parts, (part) => part?.blanks.notYetRun?.line ?? Infinity);
    const cells = this.index.numbered
      .filter((cell) => cell.size > 0)
      .map((cell) => ({ cell, first: cell.firstAppearance(ranks) }))
      .sort((a, b) => a.first - b.first || a.cell.lane - b.cell.lane)
      .map(({ cell }) => (waiting.length > 0 ? cell.snapshotWithout(waitingFrom) : cell.snapshot()))
      // A cell that is still to be run holds back "enough", unless even its levels are still to come.
      .filter((cell) => cell.size > 0 || !lacksLevel([...cell.scenario, ...cell.method].map(({ label }) => label)));
    const faulty = this.parts
      .filter((part): part is Part => part !== undefined && part.faultCount > 0)
      .sort((a, b) => ranks[a.id] - ranks[b.id] || a.faults[0].line - b.faults[0].line);
    return {
      cells,
      files,
      fileCount: names.length,
      rows: cells.reduce((rows, cell) => rows + cell.size, 0),
      problems: [...problems, ...badRowProblems(faulty), ...notYetRunProblems(waiting)],
    };
  }
}
