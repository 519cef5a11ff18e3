import { formatCount } from "../../protocol/format";
import { LIMITS } from "../../protocol/limits";
import { levelOfText, type Level } from "../../table/values";
import type { CellLevels } from "../dataset";
import { CellBuilder } from "./cell-builder";
import type { LevelColumn } from "./columns";
import { Mismatch } from "./header";
import type { Lane } from "./lanes";
import type { Layout } from "./layout";

/** A tree with a tier for each factor column, so that a row finds its cell by its codes alone. */
interface Branch {
  next: (Branch | undefined)[];
  /** At the last tier. Null for levels that the spec leaves out. */
  cell?: CellBuilder | null;
}

export function keyOfLevels(levels: readonly Pick<Level, "label">[]): string {
  return JSON.stringify(levels.map(({ label }) => label));
}

/** The key of levels as a spec writes them. */
export function keyOfTexts(texts: readonly string[]): string {
  return keyOfLevels(texts.map((text) => levelOfText(text)));
}

/** Finds each row's cell, and founds the cell when the row is its first. */
export class CellIndex {
  readonly cells = new Map<string, CellBuilder>();
  private readonly roots = new Map<string, Branch>();
  private readonly methods?: Set<string>;
  private readonly estimands?: Set<string>;

  constructor(private readonly layout: Layout) {
    const { methods, estimands } = layout.study;
    this.methods = methods && new Set(methods.map(({ value }) => keyOfTexts(value)));
    this.estimands = estimands && new Set(estimands.map(({ value }) => keyOfTexts([value])));
  }

  /** A function from a row of the batch to its cell: null if it is left out, or if it is new and `mayFound` is false. */
  finder(
    lane: Lane,
    laneNumber: number,
    factors: readonly LevelColumn[],
    codes: readonly Int32Array[],
  ): (row: number, mayFound: boolean) => CellBuilder | null {
    const laneKey = JSON.stringify(lane);
    const root = this.roots.get(laneKey) ?? { next: [] };
    this.roots.set(laneKey, root);
    return (row, mayFound) => {
      let branch = root;
      for (let tier = 0; tier < codes.length; tier++) branch = branch.next[codes[tier][row]] ??= { next: [] };
      if (branch.cell !== undefined || !mayFound) return branch.cell ?? null;
      const levels = factors.map(({ dictionary }, tier) => dictionary.levelOf(codes[tier][row]));
      return (branch.cell = this.cellAt(this.placeLevels(levels, lane), laneNumber));
    };
  }

  /** Forgets the cells that have no rows left, so that they do not count toward the limit. */
  prune(): void {
    const before = this.cells.size;
    for (const [key, cell] of this.cells) if (cell.size === 0) this.cells.delete(key);
    if (this.cells.size === before) return;
    const clear = (branch: Branch | undefined): void => {
      if (branch?.cell?.size === 0) branch.cell = undefined;
      branch?.next.forEach(clear);
    };
    this.roots.forEach(clear);
  }

  private placeLevels(levels: Level[], { method, estimand }: Lane): CellLevels {
    const split = levels.length - this.layout.study.method.length;
    return {
      scenario: [...levels.slice(0, split), ...(estimand === undefined ? [] : [levelOfText(estimand)])],
      method: method === undefined ? levels.slice(split) : [levelOfText(method)],
    };
  }

  private cellAt(levels: CellLevels, laneNumber: number): CellBuilder | null {
    if (this.methods?.has(keyOfLevels(levels.method)) === false) return null;
    if (this.estimands?.has(keyOfLevels(levels.scenario.slice(-1))) === false) return null;
    const { study, slots } = this.layout;
    const key = keyOfLevels([...levels.scenario, ...levels.method]);
    const cell =
      this.cells.get(key) ?? new CellBuilder(key, levels, laneNumber, [...slots.keys()], study.replicate.length > 0);
    if (!this.cells.has(key) && this.cells.size >= LIMITS.cells) throw this.tooManyCells();
    this.cells.set(key, cell);
    return cell;
  }

  private tooManyCells(): Mismatch {
    const { factors, study } = this.layout;
    const cells = [...this.cells.values()].map(({ levels }) => [...levels.scenario, ...levels.method]);
    const [{ name, levels }] = [...factors.scenario, ...factors.method]
      .map((factor, i) => ({ name: factor, levels: new Set(cells.map((cell) => cell[i].label)).size }))
      .sort((a, b) => b.levels - a.levels);
    return new Mismatch({
      code: "limit",
      severity: "error",
      message: `There are more cells than the limit of ${formatCount(LIMITS.cells)}. "${name}" has ${formatCount(levels)} levels so far: is it a result or an id, rather than a factor?`,
      span: [...study.scenario, ...study.method].find(({ value }) => value === name)?.span ?? study.resultsSpan,
    });
  }
}
