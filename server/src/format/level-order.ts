// The order of levels and scenarios, which the panel's tables and the reports share.
import type { Cell } from "../protocol/result";

let collator: Intl.Collator | undefined;

/** Compares texts with the numbers in them by value. Making the collator would slow every command's start. */
export function compareTexts(a: string, b: string): number {
  return (collator ??= new Intl.Collator("en", { numeric: true })).compare(a, b);
}

/** Reads a level as a number. R, Python and Stata write infinity in ways that `Number` does not read. */
function numberOf(level: string): number {
  return level.trim() === "" ? NaN : Number(level.replace(/^([+-]?)inf$/i, "$1Infinity"));
}

export function compareLevels(a: string, b: string): number {
  const [x, y] = [numberOf(a), numberOf(b)];
  if (Number.isNaN(x) || Number.isNaN(y))
    return Number(Number.isNaN(x)) - Number(Number.isNaN(y)) || compareTexts(a, b);
  return Number(x > y) - Number(x < y);
}

/** A factor's levels: numbers ascending, then words in the author's order, as in "low, medium, high". */
export function orderedLevels(cells: readonly Cell[], factor: string): string[] {
  const levels = [...new Set(cells.flatMap((cell) => (Object.hasOwn(cell, factor) ? cell[factor] : [])))];
  const numbers = levels.filter((level) => !Number.isNaN(numberOf(level))).sort(compareLevels);
  return [...numbers, ...levels.filter((level) => Number.isNaN(numberOf(level)))];
}

/** Sorts scenarios as nested loops would run them, with the first factor outermost. A row without a level comes last. */
export function inLoopOrder<Row extends { scenario: Cell }>(rows: readonly Row[], factors: readonly string[]): Row[] {
  const scenarios = rows.map(({ scenario }) => scenario);
  const ranks = factors.map((factor) => new Map(orderedLevels(scenarios, factor).map((level, rank) => [level, rank])));
  const rank = ({ scenario }: Row, index: number): number =>
    ranks[index].get(scenario[factors[index]]) ?? ranks[index].size;
  return rows.toSorted((a, b) => factors.reduce((order, _, index) => order || rank(a, index) - rank(b, index), 0));
}
