import { describe, expect, test } from "vitest";
import { resultGrid } from "../../../server/src/analysis/plots/grid";
import { monteCarloInterval } from "../../../server/src/stats/mce-formulas";
import { runToEnd } from "../../../server/src/task/task";
import { describeMeasure } from "../../../webview/src/pages/panel/verdict-text";
import { shadeOf, SHADES } from "../../../webview/src/plots/heat/scale";
import { columnKey, factorKey, filtered, levelsOf, sorted } from "../../../webview/src/table/arrange";
import { countRows, rowHeading } from "../../../webview/src/table/row-names";
import { formatRatio, gridTable, valueWithMce } from "../../../webview/src/table/values";
import { analysed, csv } from "../../support/analysis";
import { measure, near, result, study } from "../client/fixtures";

const SPEC = `columns: { replicate: rep, scenario: [n, noise], method: method, estimate: b }
methods: [B, A]
truth: 0
measures: { bias: { target: 0.5 }, mean: }`;

/** Four of the six scenarios, one of them without B. Each cell's two estimates give it an MCE of 1. */
async function biasGrid() {
  const cells = [
    [100, "low", "A", 1],
    [100, "low", "B", 2],
    [20, "high", "A", 3],
    [20, "low", "A", 4],
    [20, "low", "B", 5],
    [1000, "high", "A", 6],
    [1000, "high", "B", 7],
  ] as const;
  const rows = (rep: number) => cells.map(([n, noise, method, bias]) => [rep, n, noise, method, bias + 2 * rep - 3]);
  const { analysis } = await analysed(SPEC, csv("rep,n,noise,method,b", 2, rows));
  return runToEnd(resultGrid(analysis, ["bias"]));
}

const scenarios = ({ rows }) => rows.map(({ scenario }) => `${scenario.n} ${scenario.noise}`);

describe("the grid", () => {
  test("has the methods in the spec's order, and a hole where one was not run", async () => {
    const grid = await biasGrid();
    expect(grid.columns).toMatchObject([
      { label: "B", colour: 0 },
      { label: "A", colour: 1 },
    ]);
    expect(grid.rows[1].cells).toMatchObject([null, { value: 3, mce: 1, nominal: 0 }]);
    expect(gridTable(grid).rows[0].slice(0, 7)).toEqual(["100", "low", "B", "bias", 2, 1, expect.closeTo(0.04004, 5)]);
  });

  test("sorts levels as numbers, and keeps holes last in either direction", async () => {
    const grid = await biasGrid();
    const by = (key: string, descending: boolean) => scenarios(sorted(grid, { key, descending }, ({ value }) => value));
    expect(by(factorKey("n"), true)).toEqual(["1000 high", "100 low", "20 high", "20 low"]);
    expect(by(columnKey(grid.columns[0]), false)).toEqual(["100 low", "20 low", "1000 high", "20 high"]);
    expect(by(columnKey(grid.columns[0]), true)).toEqual(["1000 high", "20 low", "100 low", "20 high"]);
  });

  test("filters by level and method, and passes over a filter that no longer applies", async () => {
    const grid = await biasGrid();
    expect(scenarios(filtered(grid, { levels: [["n", "20"]], method: "B" }))).toEqual(["20 low"]);
    expect(filtered(grid, { levels: [["gone", "1"]], method: "gone" })).toEqual(grid);
    grid.rows[0].cells.forEach((cell) => (cell!.status = "met"));
    expect(scenarios(filtered(grid, { onlyOpen: true }))).toEqual(["20 high", "20 low", "1000 high"]);
  });

  test("orders numbers with their signs and infinity, before words in the author's order", () => {
    const rows = ["none", "Inf", "0.5", "-1", "1e-2", "all", "0.25"].map((df) => ({ scenario: { df }, cells: [] }));
    expect(levelsOf(rows, "df")).toEqual(["-1", "1e-2", "0.25", "0.5", "Inf", "none", "all"]);
  });
});

test("an interval for a proportion ends at 100%", () => {
  expect(monteCarloInterval(result({ value: 0.99, mce: 0.01 }), { bounds: [0, 1] }, 2)).toEqual([near(0.97), 1]);
});

test("the heat map never lets a short or unsure result pass for one that is met", () => {
  expect(formatRatio(result({ mce: 0.005004 }))).toBe("1.001");
  expect(SHADES[shadeOf(result({ mce: 0, status: "unsure" }))].status).toBe("unsure");
  expect(SHADES[shadeOf(result({ target: 0 }))].text).toBe("▲ over 4");
});

test("the table and the heat map do not give an MCE of 0 as known", () => {
  const results = (["unsure", "met"] as const).map((status) => result({ value: 1, mce: 0, status }));
  expect(results.map(formatRatio)).toEqual(["–", "<1"]);
  expect(results.map((cell) => valueWithMce(cell, { unit: "percent" }))).toEqual(["100% (unknown)", "100% (<0.5%)"]);
});

test("estimands are counted apart from scenarios", async () => {
  const spec = "columns: { replicate: rep, scenario: n, estimand: term, estimate: b }\nmeasures: { mean: }";
  const rows = (rep: number) => [10, 20, 30].flatMap((n) => ["x", "z"].map((term) => [rep, n, term, rep]));
  const grid = runToEnd(resultGrid((await analysed(spec, csv("rep,n,term,b", 2, rows))).analysis, ["mean"]));
  expect(countRows(grid, grid.rows)).toBe("3 scenarios, 2 estimands");
  expect(countRows(grid, filtered(grid, { levels: [["n", "10"]] }).rows)).toBe("1 of 3 scenarios, 2 estimands");
  expect(rowHeading(grid)).toBe("Scenario and estimand");
  const withoutEstimands = await biasGrid();
  expect(countRows(withoutEstimands, withoutEstimands.rows)).toBe("4 scenarios");
});

test("a measure’s line leads with what to run, and says by how much it is short or why it is unsure", () => {
  const lineOf = (...results) => describeMeasure(measure("coverage", results), study());
  expect(lineOf(result())).toBe("Run to 2,700. Worst at n = 50, CC. MCE 0.73% is 1.5 times the target of 0.5%.");
  const unsure = result({
    cell: { n: "9", method: "MI" },
    status: "unsure",
    reason: "R is small",
    recommended: 4000,
    isStage: true,
  });
  expect(lineOf(result(), unsure)).toBe(
    "Run to 4,000, then look again. Worst at n = 9, MI. Unsure because R is small.",
  );
  expect(lineOf(result({ status: "met", mce: 0.004 }))).toBe(
    "Enough replicates. Worst at n = 50, CC. MCE 0.40% is within the target of 0.5%.",
  );
});
