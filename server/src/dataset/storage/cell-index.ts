import { formatCount } from "../../format/numbers";
import { LIMITS } from "../../protocol/limits";
import { levelOfText, type Level } from "../../readers/values";
import type { CellLevels } from "../dataset";
import type { LevelColumn } from "../ingest/columns";
import { SpecMismatchError } from "../ingest/header";
import type { WideColumnGroup } from "../ingest/wide-column-groups";
import { indexOfName } from "../level-names";
import type { StoragePlan } from "../storage-plan";
import { CellBuilder, type CapacityHint } from "./cell-builder";
import { NO_CELL, PendingRows, type BatchColumns } from "./pending-rows";

/** A node of a tree that branches on each factor column in turn, so that a row finds its cell by its codes alone. */
class LevelNode {
  readonly children: (LevelNode | undefined)[] = [];
  /** A leaf's index in `CellIndex.cells`, or `NO_CELL` for levels that the spec leaves out. */
  cell = CELL_NOT_LOOKED_UP;
  /** The leaf of the row that last followed a row of this leaf. It is the guess for the next such row. */
  nextLeaf: LevelNode | undefined = undefined;

  /**
   * The arguments are the first three factor codes of the row that created the node. A guess is checked against them.
   */
  constructor(
    readonly first = 0,
    readonly second = 0,
    readonly third = 0,
  ) {}
}

const CELL_NOT_LOOKED_UP = -2;

export function keyOfLevels(levels: readonly Pick<Level, "label">[]): string {
  return JSON.stringify(levels.map(({ label }) => label));
}

function levelsAt(factors: readonly LevelColumn[], codes: readonly Int32Array[], row: number): Level[] {
  return factors.map(({ dictionary }, depth) => dictionary.levelOf(codes[depth][row]));
}

/** Finds each row's cell and adds the row to it. It creates the cell when the row is its first. */
export class CellIndex {
  private cells: CellBuilder[] = [];
  private pending = new PendingRows();
  private indexByKey = new Map<string, number>();
  private readonly roots = new Map<string, LevelNode>();
  /** The cells of one scenario or method share one string for its key, which is then compared at once. */
  private readonly sharedKeys = new Map<string, string>();
  private readonly slotNames: string[];
  private readonly methods?: string[][];
  private readonly estimands?: string[][];

  constructor(
    private readonly plan: StoragePlan,
    private readonly maxCells: number = LIMITS.cells,
  ) {
    const { methods, estimands } = plan.study;
    this.slotNames = [...plan.slots.keys()];
    this.methods = methods?.map(({ value }) => value);
    this.estimands = estimands?.map(({ value }) => [value]);
  }

  /** Writes the index of each row's cell to `routes`, except for the rows that are already `NO_CELL`. */
  route(
    group: WideColumnGroup,
    groupIndex: number,
    factors: readonly LevelColumn[],
    codes: readonly Int32Array[],
    routes: Int32Array,
  ): Int32Array {
    const root = this.rootOf(group);
    const factorCount = codes.length;
    // Cells mostly come in the same order each time. With up to three factors, a guess is checked faster than a search.
    const [first = routes, second = first, third = first] = codes;
    let previous = root;
    for (let row = 0; row < routes.length; row++) {
      if (routes[row] === NO_CELL) continue;
      let node = previous.nextLeaf;
      if (!node || node.first !== first[row] || node.second !== second[row] || node.third !== third[row]) {
        node = root;
        for (let depth = 0; depth < factorCount; depth++)
          node = node.children[codes[depth][row]] ??= new LevelNode(first[row], second[row], third[row]);
        if (node.cell === CELL_NOT_LOOKED_UP)
          node.cell = this.findOrCreateCell(this.cellLevelsOf(levelsAt(factors, codes, row), group), groupIndex);
        if (factorCount <= 3) previous.nextLeaf = node;
      }
      routes[row] = (previous = node).cell;
    }
    return routes;
  }

  /** Adds a batch's rows to the cells that `routes` name. */
  append(batch: BatchColumns, routes: Int32Array, hint?: CapacityHint): void {
    // The hint is from before this batch, and so fits the rows that are waiting.
    if (this.pending.hasEnoughFor(this.cells.length)) this.pending.moveInto(this.cells, hint);
    this.pending.add(batch, routes);
  }

  /** The cells, with every row that has been appended. */
  completeCells(): readonly CellBuilder[] {
    this.pending.moveInto(this.cells);
    // The next rows may be long in coming, and the room for a large load need not be kept until then.
    this.pending = new PendingRows();
    return this.cells;
  }

  get cellCount(): number {
    return this.cells.length;
  }

  keyOf(cell: number): string {
    return this.cells[cell].key;
  }

  /** The index of the row's cell, or `NO_CELL` if that cell has not been created. */
  existingCellOf(group: WideColumnGroup, codes: readonly Int32Array[], row: number): number {
    const node = codes.reduce<LevelNode | undefined>(
      (parent, factorCodes) => parent?.children[factorCodes[row]],
      this.rootOf(group),
    );
    return Math.max(NO_CELL, node?.cell ?? NO_CELL);
  }

  /** Takes away each file's rows from its line on. A cell that is left without rows no longer counts toward the limit. */
  removeRows(removeFromLine: Float64Array): void {
    for (const cell of this.completeCells()) cell.removeRows(removeFromLine);
    if (this.cells.every((cell) => cell.size > 0)) return;
    this.cells = this.cells.filter((cell) => cell.size > 0);
    this.indexByKey = new Map(this.cells.map(({ key }, index) => [key, index]));
    this.roots.clear();
  }

  private rootOf({ method, estimand }: WideColumnGroup): LevelNode {
    const key = `${method ?? ""}\0${estimand ?? ""}`;
    const root = this.roots.get(key) ?? new LevelNode();
    this.roots.set(key, root);
    return root;
  }

  private cellLevelsOf(levels: Level[], { method, estimand }: WideColumnGroup): CellLevels {
    const { study } = this.plan;
    const split = levels.length - study.method.length;
    const scenario = levels.slice(0, split).concat(estimand === undefined ? [] : [levelOfText(estimand)]);
    const methodLevels = method === undefined ? levels.slice(split) : [levelOfText(method)];
    const scenarioKey = this.sharedKeyOf(scenario);
    return {
      scenario,
      method: methodLevels,
      key: keyOfLevels(scenario.concat(methodLevels)),
      scenarioKey,
      settingKey:
        scenario.length > study.scenario.length
          ? this.sharedKeyOf(scenario.slice(0, study.scenario.length))
          : scenarioKey,
      methodKey: this.sharedKeyOf(methodLevels),
    };
  }

  private sharedKeyOf(levels: readonly Level[]): string {
    const key = keyOfLevels(levels);
    if (!this.sharedKeys.has(key)) this.sharedKeys.set(key, key);
    return this.sharedKeys.get(key) ?? key;
  }

  private findOrCreateCell(levels: CellLevels, groupIndex: number): number {
    if (this.methods && indexOfName(this.methods, levels.method) < 0) return NO_CELL;
    if (this.estimands && indexOfName(this.estimands, levels.scenario.slice(-1)) < 0) return NO_CELL;
    const known = this.indexByKey.get(levels.key);
    if (known !== undefined) return known;
    if (this.cells.length >= this.maxCells) throw this.tooManyCells();
    const { replicate, cluster } = this.plan.study;
    this.indexByKey.set(levels.key, this.cells.length);
    this.cells.push(new CellBuilder(levels, groupIndex, this.slotNames, replicate.length > 0, cluster.length > 0));
    return this.cells.length - 1;
  }

  private tooManyCells(): SpecMismatchError {
    const { factors, study } = this.plan;
    const cellLevels = this.cells.map(({ levels }) => [...levels.scenario, ...levels.method]);
    const [{ name, levels }] = [...factors.scenario, ...factors.method]
      .map((factor, i) => ({ name: factor, levels: new Set(cellLevels.map((cell) => cell[i].label)).size }))
      .sort((a, b) => b.levels - a.levels);
    return new SpecMismatchError({
      code: "limit",
      severity: "error",
      message: `There are more cells than the limit of ${formatCount(LIMITS.cells)}. "${name}" has ${formatCount(levels)} levels so far: is it a result or an id, rather than a factor?`,
      span: [...study.scenario, ...study.method].find(({ value }) => value === name)?.span ?? study.resultsSpan,
    });
  }
}
