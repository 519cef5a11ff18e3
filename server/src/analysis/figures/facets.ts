// Lays a figure's cells out in panels. Every factor gets a place, so that unlike cells are never drawn as one.
import { indexOfName } from "../../dataset/level-names";
import { formatCount } from "../../format/numbers";
import { orderedLevels } from "../../format/level-order";
import { quotedList } from "../../format/suggest";
import type { FigureDefinition } from "../../protocol/figures/definition";
import type { Facet, FigureFrame } from "../../protocol/figures/frame";
import { LIMITS } from "../../protocol/limits";
import type { Cell } from "../../protocol/result";
import type { Study } from "../../spec/study";
import { memoized } from "../../task/memoized";
import { levelsName } from "../display-names";

/** Says why a figure cannot be made as it is defined, in a sentence for the user. */
export class FigureError extends Error {}

/** Throws unless every factor that the definition names is among `factors`. */
export function checkFactors({ x, rows = [], columns = [], only = {} }: FigureDefinition, factors: string[]): void {
  const placed = [...(x === undefined ? [] : [x]), ...rows, ...columns];
  const unknown = [...placed, ...Object.keys(only)].find((factor) => !factors.includes(factor));
  if (unknown !== undefined) {
    const known = factors.length > 0 ? `Its factors are ${quotedList(factors)}.` : "It has none.";
    throw new FigureError(`This figure has no factor "${unknown}". ${known}`);
  }
  const twice = placed.find((factor, i) => placed.indexOf(factor) < i);
  if (twice !== undefined) throw new FigureError(`"${twice}" has two places in this figure. Give it one.`);
}

/** Throws if faceting by these factors gives too many panels. */
export function checkPanelCount(panels: number, factors: string[]): void {
  if (panels <= LIMITS.panels) return;
  throw new FigureError(
    `This figure would have ${formatCount(panels)} panels, by ${quotedList(factors)}, and the limit is ${formatCount(LIMITS.panels)}. Keep fewer levels with "only".`,
  );
}

const asNames = memoized((levels: readonly string[]) => levels.map((level) => [level]));

/** Whether a cell has the levels that the definition's `only` asks for. A factor that the cell lacks is passed over. */
export function isKept({ only }: FigureDefinition, cell: Cell): boolean {
  if (!only) return true;
  return Object.entries(only).every(([factor, levels]) => {
    if (!Object.hasOwn(cell, factor)) return true;
    return indexOfName(asNames(levels), [{ label: cell[factor], number: Number(cell[factor]) }]) >= 0;
  });
}

/** The combinations of some factors' levels that occur, in order, with the first factor changing slowest. */
export class Combinations {
  readonly names: string[];
  /** A cell of each combination. */
  readonly cells: Cell[];
  private readonly indices: Map<string, number>;

  constructor(
    study: Study,
    cells: readonly Cell[],
    readonly factors: readonly string[],
  ) {
    const ranks = factors.map((factor) => new Map(orderedLevels(cells, factor).map((level, rank) => [level, rank])));
    const compare = (a: Cell, b: Cell): number =>
      factors.map((factor, i) => (ranks[i].get(a[factor]) ?? 0) - (ranks[i].get(b[factor]) ?? 0)).find(Boolean) ?? 0;
    this.cells = [...new Map(cells.map((cell) => [this.keyOf(cell), cell])).values()].sort(compare);
    this.names = this.cells.map((cell) => levelsName(study, cell, factors));
    this.indices = new Map(this.cells.map((cell, index) => [this.keyOf(cell), index]));
  }

  indexOf(cell: Cell): number {
    return this.indices.get(this.keyOf(cell)) ?? 0;
  }

  private keyOf(cell: Cell): string {
    return JSON.stringify(this.factors.map((factor) => cell[factor]));
  }
}

export class Facets {
  private readonly rows: Combinations;
  private readonly columns: Combinations;

  /**
   * `needed` are the factors that the plot cannot show within a panel. Of those that vary and that the definition does
   * not place, the last goes to the columns if there are none yet, and the others to the rows.
   */
  constructor(study: Study, definition: FigureDefinition, cells: readonly Cell[], needed: readonly string[]) {
    if (cells.length === 0) throw new FigureError('There are no results for this figure, or none that "only" keeps.');
    const { rows = [], columns = [] } = definition;
    const unplaced = needed.filter(
      (factor) => ![...rows, ...columns].includes(factor) && orderedLevels(cells, factor).length > 1,
    );
    const addedColumns = columns.length === 0 ? unplaced.splice(-1) : [];
    this.rows = new Combinations(study, cells, [...rows, ...unplaced]);
    this.columns = new Combinations(study, cells, [...columns, ...addedColumns]);
    checkPanelCount(this.rows.names.length * this.columns.names.length, this.factors);
  }

  get factors(): string[] {
    return [...this.rows.factors, ...this.columns.factors];
  }

  get headings(): Pick<FigureFrame, "rows" | "columns"> {
    return { rows: this.rows.names, columns: this.columns.names };
  }

  of(cell: Cell): Facet {
    return { row: this.rows.indexOf(cell), column: this.columns.indexOf(cell) };
  }
}
