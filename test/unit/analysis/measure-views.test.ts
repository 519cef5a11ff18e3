// The plans, plots and tables of measures that are across levels, shares, conditional or clustered.
import { deviation, range } from "d3-array";
import { describe, expect, test } from "vitest";
import { cellNodes, hasFactors } from "../../../client/src/views/tree/nodes";
import {
  bgpPlot,
  histogramPlot,
  pairPlot,
  planStudy,
  resultGrid,
  runningPlot,
  zipPlot,
} from "../../../server/src/analysis";
import { planFromTargets } from "../../../server/src/cli/commands/plan-without-results";
import { resultColumns } from "../../../server/src/cli/output/result-columns";
import { renderTable } from "../../../server/src/cli/output/table";
import { explainRecommendation } from "../../../server/src/format/explanation";
import { resultDetails } from "../../../server/src/format/phrases";
import { recommendationFor } from "../../../server/src/protocol/recommendation";
import { runToEnd } from "../../../server/src/task/task";
import { cellCounts } from "../../../server/src/workspace/watching/growth";
import { factorKey, isScenario, levelsOf, sorted } from "../../../webview/src/table/arrange";
import { countRows, rowHeading } from "../../../webview/src/table/row-names";
import { gridTable } from "../../../webview/src/table/values";
import { analysed, csv, random } from "../../support/analysis";
import {
  CLUSTERED,
  CLUSTERED_SPEC,
  MIXED,
  MIXED_COLUMNS,
  MIXED_SPEC,
  POPULATION_MEANS,
} from "../../support/mixed-measures";
import { measure, near, study } from "../client/fixtures";

function plotOf(task) {
  const answer = runToEnd(task);
  if (!answer.ok) throw new Error(answer.message);
  return answer.value;
}

describe("measures with different factors", () => {
  test("share the terminal's table", async () => {
    const { analysis, results } = await analysed(MIXED_SPEC, MIXED);
    const table = renderTable(resultColumns(analysis), results).join("\n");
    expect(table).toMatch(/^Measure +n +term +chosen +method +Present/);
    expect(table).toMatch(/^over terms +50 +\(across\) +A +200 /m);
    expect(table).toMatch(/^picked +100 +y +yes +B +200 +0 +200 +25%/m);
  });

  test("have rows of their own in the heat map", async () => {
    const { analysis } = await analysed(MIXED_SPEC, MIXED);
    const grid = runToEnd(resultGrid(analysis, ["bias", "over terms", "any", "over sizes", "picked"]));
    expect(grid.rows).toHaveLength(4 + 2 + 2 + 8);
    const [row, ...others] = grid.rows.filter((candidate) => isScenario(candidate, { n: "50" }));
    expect(others).toEqual([]);
    expect(row.cells.flatMap((cell) => cell?.measure ?? [])).toEqual(["over terms", "over terms", "any", "any"]);
    expect(levelsOf(grid.rows, "chosen")).toEqual(["no", "yes"]);
    expect(countRows(grid, grid.rows)).toBe("2 scenarios, 2 estimands, 2 levels");
    expect(sorted(grid, { key: factorKey("n"), descending: true }, () => 0).rows.at(-1)!.scenario).toEqual({
      term: "y",
    });
    expect(gridTable(grid).rows.flat()).not.toContain(undefined);
  });

  test("each have a grid of their own factors", async () => {
    const { analysis } = await analysed(MIXED_SPEC, MIXED);
    expect(rowHeading(runToEnd(resultGrid(analysis, ["over terms"])))).toBe("Scenario");
    expect(runToEnd(resultGrid(analysis, ["picked"])).factors.scenario).toEqual(["n", "term", "chosen"]);
  });

  test("lead from a row of the tree to plots that end at its result", async () => {
    const { analysis, results } = await analysed(MIXED_SPEC, MIXED);
    for (const name of ["over terms", "any", "over sizes", "picked"]) {
      const own = results.filter((result) => result.measure === name);
      const last = own.at(-1)!;
      const { focus } = cellNodes(study({ factors: analysis.factors }), measure(name, own), own).at(-1)!;
      const line = runToEnd(runningPlot(analysis, name, focus.scenario, true))!.lines.at(-1)!;
      expect(line.result).toBe(last);
      expect(line.points.at(-1)).toEqual({ replicates: 200, value: near(last.value!), mce: near(last.mce!) });
      const { bgp } = runToEnd(bgpPlot(analysis, name, focus.scenario))!.lines.at(-1)!;
      expect(Math.abs(bgp.slope! / (last.mce! * Math.sqrt(200)) - 1)).toBeLessThan(0.1);
    }
  });

  test("are listed by level in the tree of a study with no factor", async () => {
    const spec = "columns: { replicate: rep }\nmeasures: { picked: { of: share(chosen) } }";
    const { analysis, results } = await analysed(
      spec,
      csv("rep,chosen", 4, (rep) => [rep, rep % 2 ? "a" : "b"]),
    );
    expect(hasFactors(results[0])).toBe(true);
    const nodes = cellNodes(study({ factors: analysis.factors }), measure("picked", results), results);
    expect(nodes.map(({ label }) => label)).toEqual(["chosen = a", "chosen = b"]);
  });
});

test("an average has a nominal value only if its levels all have it", async () => {
  const spec = MIXED_COLUMNS.replace("truth: 0", "truth: { x: 0, y: 1 }");
  const measures = "measures: { all: { of: power, across: term }, nulls: { of: power, across: n } }";
  const { analysis } = await analysed(spec + measures, MIXED);
  expect(runToEnd(runningPlot(analysis, "all"))!.nominal).toBeNull();
  expect(runToEnd(runningPlot(analysis, "nulls", { term: "x" }))!.nominal).toEqual(near(0.05));
});

describe("the plan for a measure across scenarios", () => {
  const { normal } = random(3);
  const runs = { 10: 200, 20: 300, 30: 5000 };
  const rows = csv("rep,n,b", 5000, (rep) =>
    Object.entries(runs).flatMap(([n, last]) => (rep <= last ? [[rep, n, normal()]] : [])),
  );
  const specWith = (where: string) =>
    `columns: { replicate: rep, scenario: n, estimate: b }\ntruth: 0\nmeasures: { bias: { across: n, target: 0.02${where} } }`;

  test("runs each of them to its R, unless it is there already", async () => {
    const { analysis, results } = await analysed(specWith(""), rows);
    const { recommended } = results[0];
    // With the third left as it is, (2 / R + 1 / 5000) / 9 = 0.02² at R = 588.
    expect(recommended).toBeGreaterThan(500);
    expect(recommended).toBeLessThan(1000);
    expect(planStudy(analysis).scenarios).toEqual([
      { scenario: { n: "10" }, present: 200, runs: 200, launch: recommended },
      { scenario: { n: "20" }, present: 300, runs: 300, launch: recommended },
      { scenario: { n: "30" }, present: 5000, runs: 5000, launch: 5000 },
    ]);
    const remaining = [...cellCounts(analysis).values()].map(({ remaining }) => remaining);
    expect(remaining).toEqual([results[0].required! - 200, results[0].required! - 300, 0]);
  });

  test("asks nothing of one that its `where` rules out", async () => {
    const { analysis, results } = await analysed(specWith(", where: n > 10"), rows);
    expect(planStudy(analysis).scenarios.map(({ launch }) => launch)).toEqual([200, results[0].recommended, 5000]);
  });
});

test("a plan without results takes a measure's own level, and guesses nothing of an average", async () => {
  const measures =
    "measures: { coverage: { level: 90%, target: 1% }, bias: { across: term, target: { sd_fraction: 0.1 } } }";
  const { analysis } = await analysed(MIXED_COLUMNS + measures, MIXED);
  expect(planFromTargets(analysis.study).map(({ required }) => required)).toEqual([900, null]);
});

describe("a plot of single replicates", () => {
  const spec = `columns: { replicate: rep, estimate: b, se: se }
truth: 0
measures:
  coverage:
  narrow: { of: coverage, level: 50% }
  upper: { of: coverage, alternative: greater }
  large: { of: bias, where: b > 1 }`;
  const rows = csv("rep,b,se", 20, (rep) => [rep, rep / 10, 1]);

  // The critical values are 1.96, 0.674 and 1.645.
  test.each([
    ["coverage", 0.95, 19],
    ["narrow", 0.5, 6],
    ["upper", 0.95, 16],
  ])("has the intervals of %s", async (name, level, covering) => {
    const { analysis, result } = await analysed(spec, rows);
    const plot = plotOf(zipPlot(analysis, {}, 0, name));
    expect(plot.level).toBe(level);
    expect(plot.facets[0].coverage).toMatchObject({ value: covering / 20, mce: result(name).mce });
  });

  test("has the rows of the measure's `where`, and says so", async () => {
    const { analysis } = await analysed(spec, rows);
    expect(plotOf(histogramPlot(analysis, {}, "large"))).toMatchObject({
      selection: "where b > 1",
      facets: [{ count: 10, mean: { value: near(1.55) } }],
    });
  });

  test("says why it does not apply across levels", async () => {
    const { analysis } = await analysed(MIXED_SPEC, MIXED);
    expect(runToEnd(histogramPlot(analysis, { n: "50" }, "over terms"))).toMatchObject({
      message: expect.stringContaining("“over terms” is taken across term"),
    });
  });
});

describe("with clusters", () => {
  test("the plots' MCEs are those of the clusters' means", async () => {
    const { analysis } = await analysed(CLUSTERED_SPEC, CLUSTERED);
    const mceOf = (means: number[]) => near(deviation(means)! / Math.sqrt(30));
    expect(plotOf(histogramPlot(analysis, {}, "bias")).facets[0].mean.mce).toEqual(mceOf(POPULATION_MEANS));
    expect(plotOf(pairPlot(analysis, {}, "estimate")).difference.mce).toEqual(mceOf(POPULATION_MEANS));
    const covered = POPULATION_MEANS.map(
      (mean) => range(-2, 3).filter((i) => Math.abs(2 * (mean + i / 10)) <= 1.959964).length / 5,
    );
    expect(plotOf(zipPlot(analysis, {}, 0)).facets[1].coverage.mce).toEqual(mceOf(covered));
  });

  test("every count is of them, and is called so", async () => {
    const { analysis, results } = await analysed(CLUSTERED_SPEC, CLUSTERED);
    expect(analysis.replicates).toEqual([30, 30]);
    expect(planStudy(analysis).scenarios).toMatchObject([{ present: 30, runs: 30 }]);
    expect([...cellCounts(analysis).values()].map(({ runs }) => runs)).toEqual([30, 30]);
    expect(runToEnd(runningPlot(analysis, "bias"))!.lines[0].points.at(-1)!.replicates).toBe(30);
    expect(resultDetails(results[0], "number")).toContain("Clusters: 30 planned, 30 present");
    expect(explainRecommendation(recommendationFor(results)!, analysis.factors).join()).toContain("usable clusters");
  });
});

test("a warning says when a measure's `where` keeps no row", async () => {
  const measures = "measures: { bias: { where: estimate > 100, target: 0.1 } }";
  const { problem } = await analysed(MIXED_COLUMNS + measures, MIXED);
  expect(problem("too-few-replicates")!.message).toContain('no usable row passes its "where"');
});
