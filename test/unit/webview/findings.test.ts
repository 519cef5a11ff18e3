import { describe, expect, test } from "vitest";
import { findingsAmong, resultGrid } from "../../../server/src/analysis";
import { summaryOf } from "../../../server/src/lsp/summary";
import { runToEnd } from "../../../server/src/task/task";
import { describePlace, focusOnFinding } from "../../../webview/src/pages/panel/finding-evidence";
import { rowLabel } from "../../../webview/src/table/row-names";
import { analysed, csv, random } from "../../support/analysis";

const COLUMNS = "columns: { replicate: rep, scenario: n, method: method, estimate: b, se: se }";

/** At n = 50, B is biased by 14 MCEs. At n = 20, A's tenth se is far too large, and it is on line 38. */
async function faultyStudy(rest: string) {
  const { normal } = random(3);
  const rows = (rep: number) =>
    [20, 50].flatMap((n) =>
      ["A", "B"].map((method) => {
        const se = rep === 10 && n === 20 && method === "A" ? 500 : 1 + normal() / 20;
        return [rep, n, method, normal() + (n === 50 && method === "B" ? 1 : 0), se];
      }),
    );
  const { analysis, problems, specPath } = await analysed(`${COLUMNS}\n${rest}`, csv("rep,n,method,b,se", 200, rows));
  const snapshot = { state: "ready", study: analysis.study, analysis, problems, revision: 1, readAt: 0, growth: null };
  return { analysis, problems, study: summaryOf(specPath, snapshot) };
}

describe("the findings", () => {
  const SPEC = "truth: 0\nmeasures:\n  gap: { of: bias, compare: difference }\n  bias: { target: 0.001 }";

  test("put warnings first, and leave out the call for more replicates", async () => {
    const { problems } = await faultyStudy(SPEC);
    expect(problems.map(({ code }) => code)).toContain("too-few-replicates");
    expect(findingsAmong(problems.toReversed()).map(({ code }) => code)).toEqual(["outlier", "off-nominal"]);
  });

  test("lead to their place, and to their cell under a measure that has it", async () => {
    const { problems, study } = await faultyStudy(SPEC);
    const findings = findingsAmong(problems);
    expect(findings.map(describePlace)).toEqual(["Line 38 of r.csv", "Line 5 of the spec"]);
    expect(findings.map((finding) => focusOnFinding(finding, { study, plot: { measure: "gap" } }))).toMatchObject([
      { measure: "bias", scenario: { n: "20" }, method: "A" },
      { measure: "bias", scenario: { n: "50" }, method: "B" },
    ]);
  });
});

test.each([
  ["", [{ n: "50", method: "B" }]],
  ["ignore: [off-nominal]", []],
])("the table marks the values that the off-nominal check finds, with “%s”", async (setting, marked) => {
  const { analysis } = await faultyStudy(`truth: 0\nmeasures: { bias: }\n${setting}`);
  const cells = runToEnd(resultGrid(analysis, ["bias"])).rows.flatMap((row) => row.cells);
  expect(cells.filter((cell) => cell!.isOffNominal).map((cell) => cell!.cell)).toEqual(marked);
});

test("the row of a measure with across has a label", async () => {
  const { analysis } = await faultyStudy("truth: 0\nmeasures: { bias: , overall: { of: bias, across: n } }");
  const grid = runToEnd(resultGrid(analysis, ["bias", "overall"]));
  expect(grid.rows.map((row) => rowLabel(grid, row))).toEqual(["n = 20", "n = 50", "all n"]);
});

test.each([
  [0, "type I error", "Too few replicates: type I error (power) "],
  [1, "power", "Too few replicates: power "],
])("with a truth of %d, the editor calls power “%s”", async (truth, label, warning) => {
  const { problems, study } = await faultyStudy(`truth: ${truth}\nmeasures: { power: { target: 0.1% } }`);
  expect(study.measures).toMatchObject([{ name: "power", label }]);
  expect(problems.find(({ code }) => code === "too-few-replicates")!.message).toContain(warning);
});
