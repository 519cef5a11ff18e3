// Holds docs/from-other-tools.md to what Simlens does. The other tools' figures are worked out here from their formulas.
import { deviation, mean, sum, variance } from "d3-array";
import { expect, test } from "vitest";
import { analysed, csv, random } from "../../support/analysis";
import { codeBlocksOf, readPage } from "../../support/manual";
import { studyOf } from "../spec/support";

const PAGE = "docs/from-other-tools.md";
const specs = codeBlocksOf(PAGE).flatMap(({ language, code }) => (language === "yaml" ? [code] : []));
const near = (value: number) => expect.closeTo(value, 10);

const R = 50;
const { normal } = random(1);
const cc = Array.from({ length: R }, () => 0.5 + 0.3 * normal());
const mi = cc.map((b) => 0.1 + 0.8 * b + 0.1 * normal());
const ses = cc.map(() => 0.25 + 0.02 * normal());
const LONG_SPEC = "columns: { replicate: dataset, method: method, estimate: b, se: se }\ntruth: 0.5\n";
const longTable = (failed = 0) =>
  csv("dataset,n,method,b,se", R, (rep) => [
    [rep, 20, "MI", rep <= failed ? "NA" : mi[rep - 1], ses[rep - 1]],
    [rep, 20, "CC", cc[rep - 1], ses[rep - 1]],
  ]);

/** Text from the page's tables, so that the test fails if the page stops giving it. */
function fromPage(text: string) {
  expect(readPage(PAGE)).toContain(`\`${text}\``);
  return text;
}

test.for([
  ["rsimsum", 0, longTable()],
  ["simsum", 1, csv("n,bCC,bMI,seCC,seMI", R, (rep) => [20, cc[rep - 1], mi[rep - 1], 0.3, 0.2])],
  ["SimDesign", 2, csv("n,est,lo,hi,p", R, (rep) => [20, cc[rep - 1], cc[rep - 1] - 0.5, cc[rep - 1] + 0.5, rep / R])],
] as const)("the spec for %s reads a table of that shape", async ([, index, table]) => {
  expect(specs).toHaveLength(3);
  studyOf(specs[index]);
  const { results, problems } = await analysed(specs[index].replace(/^results:.*\n/, ""), table);
  expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
  const bias = results.find(({ measure, cell }) => measure === "bias" && cell.method !== "MI");
  expect(bias).toMatchObject({ value: near(mean(cc)! - 0.5), replicates: R });
});

test("every measure in the table of names is valid, and the expressions are SimDesign's", async () => {
  const table = readPage(PAGE).split("## Names of the measures")[1].split("\n## ")[0];
  const names = [...table.matchAll(/^\| `(.*?)`/gm)].map(([, name]) => name);
  const measures = names.map((name, i) => `  m${i}: ${name.startsWith("{") ? name : `{ of: ${name} }`}`);
  const { results } = await analysed(`${LONG_SPEC}reference: CC\nmeasures:\n${measures.join("\n")}`, longTable());
  expect(new Set(results.map(({ measure }) => measure)).size).toBe(names.length);

  const valueOf = (name: string) =>
    results.find(({ measure, cell }) => measure === `m${names.indexOf(name)}` && cell.method === "MI")!.value;
  const mse = (estimates: number[]) => mean(estimates, (b) => (b - 0.5) ** 2)!;
  expect(valueOf("{ of: bias / empirical_se }")).toEqual(near((mean(mi)! - 0.5) / deviation(mi)!));
  expect(valueOf("{ of: mse, compare: ratio, pairs: reference }")).toEqual(near(mse(mi) / mse(cc)));
  expect(valueOf("{ of: mean(se) / empirical_se }")).toEqual(near(mean(ses)! / deviation(mi)!));
});

test("two robust MCEs differ from simsum's by √(R / (R − 1))", async () => {
  const { result } = await analysed(`${LONG_SPEC}reference: CC\nmce: robust`, longTable());
  const squares = (values: number[]) => values.map((value) => (value - mean(values)!) ** 2);
  const sandwich = (top: number[], bottom: number[]) =>
    Math.hypot(...top.map((value, i) => value - (sum(top) / sum(bottom)) * bottom[i])) / sum(bottom);
  const factor = Math.sqrt(R / (R - 1));

  const precision = sandwich(squares(cc), squares(mi));
  expect(result("relative_precision", { method: "MI" }).mce).toEqual(near(precision * factor));
  const { value, mce } = result("relative_se_error", { method: "MI" });
  const variances = ses.map((se) => se ** 2);
  expect(mce).toEqual(near(sandwich(variances, squares(mi)) / (2 * (1 + value!)) / factor));
});

test("relative precision is against the file's first method, on the replicates that both have", async () => {
  const { result } = await analysed(LONG_SPEC, longTable(5));
  const paired = variance(mi.slice(5))! / variance(cc.slice(5))! - 1;
  expect(result("relative_precision", { method: "CC" }).value).toEqual(near(paired));
});

test("power follows t, and the page's expression gives rsimsum's", async () => {
  const theirs = fromPage("{ of: mean(abs(estimate / se) >= qnorm(0.975)) }");
  const spec = `columns: { estimate: b, se: se, df: 5 }\nmeasures: { power: {}, theirs: ${theirs} }`;
  const { result } = await analysed(spec, "b,se\n1,1\n2,1\n-2.2,1\n3,1\n");
  expect([result("power").value, result("theirs").value]).toEqual([0.25, 0.75]);
});

test("a p-value of 0.05 rejects, and the page's expression gives simsum's power", async () => {
  const spec = `columns: { p: p }\nmeasures: { power: {}, theirs: ${fromPage("{ of: mean(p < 0.05) }")} }`;
  const { result } = await analysed(spec, "p\n0.01\n0.05\n0.2\n0.7\n");
  expect([result("power").value, result("theirs").value]).toEqual([0.5, 0.25]);
});

test("an interval with a missing limit is left out of coverage", async () => {
  const spec = "columns: { estimate: b, se: se, lower: lo, upper: hi }\ntruth: 0";
  const { result, codes } = await analysed(spec, "b,se,lo,hi\n0,1,-1,1\n0.1,1,NA,2\n2,1,1,3\n");
  expect(result("coverage")).toMatchObject({ value: 0.5, replicates: 2 });
  expect(codes).toContain("missing-values");
});

test("a standard error of 0 is kept, unless the page's condition drops it", async () => {
  const usedWith = async (roles: string) =>
    (await analysed(`columns: { ${roles} }`, "b,se\n1,1\n2,0\n4,1\n")).result("mean").replicates;
  expect(await usedWith("estimate: b, se: se")).toBe(3);
  expect(await usedWith(`estimate: b, se: se, ${fromPage("converged: se > 0")}`)).toBe(2);
});
