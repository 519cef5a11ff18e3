import { describe, expect, test } from "vitest";
import { describeDesign, planStudy, resultGrid } from "../../../server/src/analysis";
import { cellCounts, GrowthMeter } from "../../../server/src/workspace/watching/growth";
import { runToEnd } from "../../../server/src/task/task";
import { analysed, csv, random } from "../../support/analysis";
import { COLUMNS, GRID, MET, resultsOf, THREE } from "../../support/design";
import { reported, rowsIn } from "../report/support";

/** At a fraction f of the SD, a mean needs exactly 1 / f² replicates. */
const needing = (replicates) => `measures: { mean: { target: { sd_fraction: ${replicates ** -0.5} } } }\n`;

describe("the plan", () => {
  test("has something to run though every target so far is met", async () => {
    const { analysis } = await analysed(COLUMNS + GRID + MET, THREE);
    const plan = planStudy(analysis);
    expect(plan).toMatchObject({ launch: 100, driver: null, assumed: 100, more: { uniform: 100, tailored: 100 } });
    expect(plan.scenarios.at(-1)).toEqual({
      scenario: { n: "40", k: "b" },
      present: 0,
      runs: 0,
      launch: 100,
      notBegun: true,
    });
  });

  test("assumes the median of what the others need, whether they have it or not", async () => {
    const { normal } = random(1);
    const rows = csv("rep,n,k,b", 2000, (rep) => [1, 2, 10].map((sd) => [rep, sd, "a", sd * normal()]));
    const spec = `${COLUMNS}design: { n: [1, 2, 10, 20, 30], k: a }\nmeasures: { mean: { target: 0.1 } }`;
    const { analysis, results } = await analysed(spec, rows);
    expect(results.map(({ status }) => status)).toEqual(["met", "met", "short"]);
    const [, middle, highest] = results.map(({ recommended }) => recommended!);
    // An SD of 2 needs (2 / 0.1)² = 400, and the advice has a margin.
    expect(middle).toBeGreaterThanOrEqual(400);
    expect(middle).toBeLessThan(500);
    expect(planStudy(analysis)).toMatchObject({
      launch: highest,
      assumed: middle,
      more: { uniform: 5 * highest - 3 * 2000, tailored: highest - 2000 + 2 * middle },
    });
  });

  test("lists the whole design before there are results, at min_replicates", async () => {
    const { analysis } = await analysed(`${COLUMNS}${GRID}${MET}min_replicates: 50`, "rep,n,k,b\n");
    expect(planStudy(analysis)).toMatchObject({ launch: 50, more: { uniform: 200, tailored: 200 } });
  });
});

test("the time left counts a scenario that has not begun, once for all its methods", async () => {
  const spec = `columns: { replicate: rep, scenario: n, method: m, estimate: b }\ndesign: { n: [1, 2] }\n${needing(400)}`;
  const meter = new GrowthMeter();
  for (const [second, count] of [200, 210, 220, 230].entries()) {
    const { normal } = random(1);
    const rows = csv("rep,n,m,b", count, (rep) => ["A", "B"].map((method) => [rep, 1, method, normal()]));
    meter.record(cellCounts((await analysed(spec, rows)).analysis), 1000 * second);
  }
  // At 10 a second, 170 remain of the first scenario and 400 of the second.
  expect(meter.growth(3000)).toEqual({ perSecond: 10, secondsLeft: 57 });
});

describe("the grid", () => {
  test("ends with the scenarios that have not begun, spelt as the results are", async () => {
    const spec = `${COLUMNS}design: { n: [20, 40], k: [0.50] }\n${MET}`;
    const { analysis } = await analysed(spec, resultsOf([20, 0.5]));
    expect(runToEnd(resultGrid(analysis, ["mean"])).rows.slice(1)).toEqual([
      { scenario: { n: "40", k: "0.5" }, cells: [null], notBegun: true },
    ]);
  });

  test("has no row for one under a measure that is across scenarios", async () => {
    const { analysis } = await analysed(`${COLUMNS}${GRID}measures: { mean: { across: k } }`, THREE);
    expect(runToEnd(resultGrid(analysis, ["mean"])).rows.map(({ scenario }) => scenario)).toEqual([
      { n: "20" },
      { n: "40" },
    ]);
  });
});

test("the preview's line counts them", async () => {
  const { analysis } = await analysed(COLUMNS + GRID + MET, THREE);
  expect(describeDesign(analysis)).toBe(
    "3 scenarios × 120 replicates, from 1 file; 1 of the design's 4 scenarios has not begun",
  );
});

describe("a report", () => {
  test.each(["markdown", "latex", "html"] as const)("in %s says that it is incomplete", async (format) => {
    const report = await reported(COLUMNS + GRID + MET, THREE, format);
    expect(report).toMatch(/The study is incomplete: 1 of the design.+s 4 scenarios has not begun\. We analysed/);
    expect(report).toContain("The table is incomplete: 1 of the design");
    expect(report).toContain("Every result so far with a target met it.");
    expect(report).toContain("k = b (not begun)");
    expect(report).not.toContain("methods or estimands");
  });

  test("gives many of them one row", async () => {
    const design = `design: { n: [20, 40, ${[...Array(15).keys()].join()}], k: [a, b] }\n`;
    const rows = rowsIn(await reported(`${COLUMNS}${design}${MET}replicates: 500`, THREE));
    expect(rows.at(-1)).toEqual(["Each of the 31 scenarios not begun", "500", "0", "0", "0"]);
  });

  test("in CSV has a row without a value for each", async () => {
    const lines = (await reported(COLUMNS + GRID + MET, THREE, "csv")).trim().split("\n");
    expect(lines.at(-1)).toBe("mean,40,b,,,,,0,0,0,,not_begun,,");
  });
});
