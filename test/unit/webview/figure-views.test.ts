import { describe, expect, test } from "vitest";
import { resultGrid } from "../../../server/src/analysis/plots/grid";
import { runToEnd } from "../../../server/src/task/task";
import { withFacet } from "../../../webview/src/chart/definitions";
import { comparisonView } from "../../../webview/src/pages/panel/comparison-view";
import { scenarioView } from "../../../webview/src/pages/panel/scenario-view";
import { filtered } from "../../../webview/src/table/arrange";
import { dataOf, factorialStudy } from "../../support/figures";
import { line, plot, study } from "../client/fixtures";

const LOLLIPOP = { plot: "lollipop", x: "none", maxScenarios: 100 } as const;
const LINE = { plot: "line", x: "required", maxScenarios: 100 } as const;

/** The panel on 4 × 2 scenarios and three methods, with n = 80 and the steep shape chosen. */
async function panel() {
  const { analysis } = await factorialStudy({ n: [160, 20, 80, 40], reps: 5 });
  const grid = runToEnd(resultGrid(analysis, ["bias"]));
  const scenarios = grid.rows.map(({ scenario }) => scenario);
  const focus = { measure: "bias", scenario: { n: "80", shape: "steep" }, scenarios };
  const message = { study: study({ factors: analysis.factors }), plot: plot([line("A"), line("B")], focus) };
  const compare = (kind, filter = {}, choices = {}) =>
    comparisonView(kind, message, { grid: filtered(grid, filter), filter }, choices);
  return { analysis, grid, message, compare };
}

describe("a comparison plot", () => {
  test("of an unfiltered table is defined by no more than its plot and measure", async () => {
    const { compare } = await panel();
    expect(JSON.stringify(compare(LOLLIPOP).definition)).toBe('{"plot":"lollipop","measure":"bias"}');
  });

  test("keeps what the table's filters keep, and offers no facet for a factor with one level left", async () => {
    const { analysis, compare } = await panel();
    const { definition, factors, subject } = compare(LOLLIPOP, { levels: [["shape", "flat"]], method: "B" });
    expect(definition.only).toEqual({ shape: ["flat"], method: ["B"] });
    expect(subject).toBe("bias, shape = flat, method = B");
    expect(factors).toEqual([{ name: "n" }]);
    expect(dataOf(analysis, definition).marks).toHaveLength(4);
  });

  test("keeps the levels of the open results when the table shows only those", async () => {
    const { grid, compare } = await panel();
    for (const { scenario, cells } of grid.rows)
      for (const cell of cells) cell!.status = Number(scenario.n) < 80 && scenario.shape === "flat" ? "short" : "met";
    expect(compare(LOLLIPOP, { onlyOpen: true }).definition.only).toEqual({ n: ["20", "40"], shape: ["flat"] });
  });

  test("passes over choices of a factor that is gone, filtered to one level, or along the axis", async () => {
    const { analysis, compare } = await panel();
    const choices = { x: "n", rows: ["gone", "shape"], columns: ["method", "n"] };
    const { definition } = compare(LINE, { levels: [["n", "20"]] }, choices);
    expect(definition).toMatchObject({ x: "shape", rows: undefined, columns: ["method"] });
    expect(dataOf(analysis, definition).columns).toHaveLength(3);
  });

  test("of many scenarios shows those around the chosen one and says so, until it is faceted", async () => {
    const { compare } = await panel();
    const upTo = (maxScenarios: number, choices = {}) => compare({ ...LOLLIPOP, maxScenarios }, {}, choices);
    expect(upTo(8).note).toBe("");
    expect(upTo(5).definition.only).toEqual({ n: ["80", "160"] });
    expect(upTo(5).note).toContain("4 of the table's 8 rows");
    expect(upTo(1).definition.only).toEqual({ n: ["80"], shape: ["steep"] });
    expect(upTo(5, { rows: ["n"] }).definition.only).toEqual({ shape: ["steep"] });
    expect(upTo(5, { rows: ["n"] }).factors).toContainEqual({ name: "shape", level: "steep" });
  });
});

test("a plot of replicates shows the chosen scenario, but every level of a factor that it is faceted by", async () => {
  const { analysis, message } = await panel();
  const chosen = scenarioView(message, { plot: "zip" });
  expect(chosen.subject).toBe("n = 80, shape = steep");
  expect(dataOf(analysis, chosen.definition).panels).toHaveLength(3);
  const { definition } = scenarioView(message, { plot: "zip", rows: ["n"] });
  expect(definition.only).toEqual({ shape: ["steep"] });
  expect(dataOf(analysis, definition).rows).toEqual(["n = 20", "n = 40", "n = 80", "n = 160"]);
});

test("a factor has one place among the facets", () => {
  const choices = { rows: ["a", "b"], columns: ["c"] };
  expect(withFacet(choices, "a", "columns")).toEqual({ rows: ["b"], columns: ["c", "a"] });
  expect(withFacet(choices, "c", undefined)).toEqual({ rows: ["a", "b"], columns: [] });
});
