import { expect, test } from "vitest";
import { planMeasure } from "../../../server/src/analysis/planning/plan";
import { runningPlot } from "../../../server/src/analysis/plots/running";
import { runToEnd } from "../../../server/src/task/task";
import { analysed, csv, random } from "../../support/analysis";

/** 943 of 1,000 intervals cover, so the MCE is √(0.943 × 0.057 / 1000) = 0.733%. */
function coverageRows(count = 1000) {
  const { uniform } = random(1);
  const misses = new Set<number>();
  while (misses.size < count * 0.057) misses.add(Math.ceil(uniform() * count));
  return csv("rep,m,lo,hi", count, (rep) => [rep, "CC", (misses.has(rep) ? 0 : -1) + uniform(), 2]);
}
const coverage = (target: string, more = "") =>
  analysed(
    `columns: { replicate: rep, method: m, lower: lo, upper: hi }\ntruth: 0\nmeasures:\n  coverage: { target: ${target} }\n${more}`,
    coverageRows(),
  );

test("a short measure says how many replicates it needs, on its own line", async () => {
  const { result, problem } = await coverage("0.5%");
  // 0.943 × 0.057 / 0.005² = 2150.04
  expect(result("coverage")).toMatchObject({ status: "short", required: 2151 });
  // Wilson's 90% interval reaches down to 92.97%, which needs 0.9297 × 0.0703 / 0.005² = 2,614, rounded up to 2,700.
  expect(problem("too-few-replicates")).toMatchObject({
    severity: "warning",
    message: "Run to 2,700. Too few replicates: coverage 94.3% has MCE 0.73% at R = 1,000, over the 0.5% target (CC).",
    span: { start: { line: 4, column: 3 } },
  });
});

test("the warning is only information while the planned R will do", async () => {
  const enough = await coverage("0.5%", "replicates: 2700");
  expect(enough.problems).toMatchObject([{ code: "too-few-replicates", severity: "information" }]);
  const tooFew = await coverage("0.5%", "replicates: 2699");
  expect(tooFew.problems).toMatchObject([
    { severity: "warning" },
    { code: "planned-too-small", span: { start: { line: 5 } } },
  ]);
});

test.each([
  ["1%", 0.01, "met"],
  // qnorm(0.975) = 1.959964 and qnorm(0.995) = 2.575829
  ["{ half_width: 2% }", 0.02 / 1.959964, "met"],
  ["{ half_width: 1%, level: 99% }", 0.01 / 2.575829, "short"],
  ["{ relative: 0.5% }", 0.943 * 0.005, "short"],
])("the target %s", async (target, limit, status) => {
  expect((await coverage(target)).result("coverage")).toMatchObject({ target: expect.closeTo(limit, 8), status });
});

test.each([
  [399, "short"],
  [400, "met"],
])("a twentieth of the SD takes R = 400: at %i it is %s", async (count, status) => {
  const { normal } = random(2);
  const { result } = await analysed(
    "columns: { estimate: b }",
    csv("b", count, () => [normal()]),
  );
  expect(result("mean")).toMatchObject({ status, required: 400 });
});

test("nothing is met under min_replicates", async () => {
  const { result } = await coverage("5%", "min_replicates: 1500");
  expect(result("coverage")).toMatchObject({ status: "unsure", required: 1500 });
});

test("an MCE of 0 from 20 intervals that all cover is not precision", async () => {
  const spec = "columns: { upper: hi }\ntruth: 0\nmin_replicates: 10";
  const { result } = await analysed(
    spec,
    csv("hi", 20, (rep) => [rep]),
  );
  expect(result("coverage")).toMatchObject({ mce: 0, status: "unsure" });
  expect(result("coverage").required).toBeGreaterThan(20);
});

test("a plan for another target changes nothing in the study", async () => {
  const { analysis, result } = await coverage("1%");
  const plan = runToEnd(planMeasure(analysis, "coverage", { kind: "absolute", size: 0.0025 }));
  expect(plan).toMatchObject({ ok: true, value: { results: [{ status: "short", required: 8601 }] } });
  expect(result("coverage").status).toBe("met");
});

test("the running estimate follows the ids, in a few hundred points however large R is", async () => {
  // Written backwards. The mean of 1, …, n is (n + 1)/2 and its variance n(n + 1)/12.
  const rows = csv("rep,b", 5000, (line) => [5001 - line, 5001 - line]);
  const { analysis } = await analysed("columns: { replicate: rep, estimate: b }", rows);
  const { points } = runToEnd(runningPlot(analysis, "mean"))!.lines[0];
  expect(points.length).toBeGreaterThan(100);
  expect(points.length).toBeLessThanOrEqual(300);
  expect(points.at(-1)?.replicates).toBe(5000);
  for (const { replicates: n, value, mce } of points) {
    expect([value, mce]).toEqual([expect.closeTo((n + 1) / 2, 8), expect.closeTo(Math.sqrt((n + 1) / 12), 8)]);
  }
});
