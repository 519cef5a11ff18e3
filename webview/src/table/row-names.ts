// A row of the grid is one estimand in one scenario. One run gives every estimand and every level of a share, so they
// are not counted as scenarios.
import { formatCount, plural } from "../../../server/src/format/numbers";
import { capitalised } from "../../../server/src/format/text";
import type { GridRow, ResultGrid } from "../../../server/src/protocol/grid";
import { levelIn } from "./arrange";

/** The kinds of factor that a grid has, each with the names of its factors. */
function kindsOf({ factors, estimand, shares }: ResultGrid): [noun: string, names: string[]][] {
  const kinds = {
    scenario: factors.scenario.filter((name) => name !== estimand && !shares.includes(name)),
    estimand: estimand === null ? [] : [estimand],
    level: shares,
  };
  return Object.entries(kinds).filter(([, names]) => names.length > 0);
}

/** Says what tells the rows apart, for a heading or an axis. */
export function rowHeading(grid: ResultGrid): string {
  const nouns = kindsOf(grid).map(([noun]) => noun);
  return capitalised(new Intl.ListFormat("en-GB").format(nouns) || "scenario");
}

/** A row's level of a factor. The row of a measure that is taken across the factor says so. */
export function levelLabel({ shares }: ResultGrid, row: GridRow, factor: string): string {
  return levelIn(row, factor) ?? (row.notBegun || shares.includes(factor) ? "" : "all");
}

/** Names a row, as in "n = 50, all rho". */
export function rowLabel(grid: ResultGrid, row: GridRow): string {
  const labels = grid.factors.scenario.flatMap((factor) => {
    const label = levelLabel(grid, row, factor);
    if (levelIn(row, factor) !== undefined) return `${factor} = ${label}`;
    return label === "" ? [] : `${label} ${factor}`;
  });
  return labels.join(", ");
}

/** Counts what the filters have `kept` of a grid, as in "2 of 3 scenarios, 2 estimands". */
export function countRows(grid: ResultGrid, kept: GridRow[]): string {
  function count(noun: string, names: string[]): string {
    const levelsIn = (rows: GridRow[]): (string | undefined)[][] =>
      rows.map((row) => names.map((name) => levelIn(row, name)));
    const known = (levels: (string | undefined)[]): number => levels.filter((level) => level !== undefined).length;
    // A row across some of the factors is not one more scenario.
    const most = levelsIn(grid.rows).reduce((largest, levels) => Math.max(largest, known(levels)), 0);
    const [some, all] = [kept, grid.rows].map(
      (rows) =>
        new Set(levelsIn(rows).flatMap((levels) => (known(levels) === most ? JSON.stringify(levels) : []))).size,
    );
    return `${some < all ? `${formatCount(some)} of ` : ""}${plural(all, noun)}`;
  }
  return (
    kindsOf(grid)
      .map(([noun, names]) => count(noun, names))
      .join(", ") || count("row", [])
  );
}

/** Follows the count of the rows, where the grid has no room for all the results. */
export function describeOmitted({ omitted }: ResultGrid): string {
  return omitted ? `, those with the worst results. There is no room for ${plural(omitted, "more result")}` : "";
}
