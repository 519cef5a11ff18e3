import { expect, test } from "vitest";
import { csv, random, TWO_METHODS, TWO_METHODS_SPEC } from "../../support/analysis";
import { reported, rowsIn } from "./support";

// In R, A has a bias of 0.02625 (0.08664) and B of 0.03125 (0.05514). Their MSEs differ by 0.03098 (0.01428).
test("methods go across, and a comparison is its first method less its second", async () => {
  const measures = "measures:\n  bias: { target: 0.06 }\n  gap: { of: mse, compare: difference }";
  const report = await reported(`${TWO_METHODS_SPEC}replicates: 10\n${measures}`, TWO_METHODS);
  expect(rowsIn(report)).toEqual([
    ["Measure", "A", "B"],
    ["Bias", "0.03 (0.09)†", "0.03 (0.06)‡"],
    ["Measure", "A vs B"],
    ["gap", "0.031 (0.014)"],
    ["Cell", "Planned", "Present", "Failed", "Used"],
    ["Each of the 2 cells", "10", "8", "0", "8"],
  ]);
  expect(report).toMatch(/† The MCE is over its target\. ‡ The MCE may be unreliable/);
  expect(report).toContain("For gap, a column gives its first method minus its second.");
});

test("an incomplete design with two method columns keeps each figure under its own method", async () => {
  const results = "n,fit,k,b\n1,x,5,1\n1,x,5,3\n2,y,5,10\n2,y,5,NA\n2,y,5,14\n2,x,5,7\n";
  const report = await reported(
    "columns: { scenario: n, method: [fit, k], estimate: b }\nmeasures: { mean: }",
    results,
  );
  expect(rowsIn(report).slice(0, 3)).toEqual([
    ["n", "x / k 5", "y / k 5"],
    ["1", "2.0 (1.0)", ""],
    ["2", "7 (–)", "12 (2)"],
  ]);
  expect(rowsIn(report)).toContainEqual(["n = 2, y / k 5", "not set", "3", "1", "2"]);
});

test("a rejection rate is named for what the truth makes it, and the reference has no gain over itself", async () => {
  const spec = (truth: string) => `${TWO_METHODS_SPEC.replace("0.5", truth)}measures: { power: , relative_precision: }`;
  expect(await reported(spec("0.5"), TWO_METHODS)).toContain("| Power (%)");
  const rows = rowsIn(await reported(spec("0"), TWO_METHODS));
  expect(rows[1][0]).toBe("Type I error (%)");
  expect(rows[2].slice(0, 2)).toEqual(["Relative gain in precision (%)", "ref."]);
});

test("200 cells become LaTeX tables that can break across pages, with no more than five methods across", async () => {
  const { normal } = random(1);
  const results = csv("n,m,b", 5, () => Array.from({ length: 280 }, (_, i) => [i % 40, `m${(i / 40) | 0}`, normal()]));
  const latex = await reported(
    "columns: { scenario: n, method: m, estimate: b }\nmeasures: { mean: }",
    results,
    "latex",
  );
  expect(latex.match(/\\begin\{longtable\}\{\w+\}/g)).toEqual([
    "\\begin{longtable}{lrrrr}",
    "\\begin{longtable}{lrrr}",
  ]);
  expect(latex.match(/\d \(\d/g)).toHaveLength(280);
  expect(latex).not.toMatch(/& -\d/);
  expect(latex).toMatch(/& \$-\$\d/);
});
