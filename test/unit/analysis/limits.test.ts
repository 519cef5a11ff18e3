import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { figureData, resultGrid } from "../../../server/src/analysis";
import { limitProblems } from "../../../server/src/analysis/limit-problems";
import { workloadsOf } from "../../../server/src/analysis/workload";
import { WorstResults } from "../../../server/src/analysis/worst-results";
import { textEditOf } from "../../../server/src/lsp/positions";
import { BUILT_IN_MEASURES } from "../../../server/src/measures/catalogue";
import { LIMITS } from "../../../server/src/protocol/limits";
import { STATUSES, worstFirst } from "../../../server/src/protocol/result";
import { editsFor } from "../../../server/src/spec/edit";
import { runToEnd } from "../../../server/src/task/task";
import { reportOf } from "../../../server/src/workspace/output/report-of";
import { analysed, csv } from "../../support/analysis";
import { METHOD_COLUMNS, methodRows } from "../../support/large-studies";

/** The error that a study of three methods would get if each had so many rows. */
async function problemAt(size: number, spec: string) {
  const { study, design, dataset } = (await analysed(METHOD_COLUMNS + spec, methodRows(3, 3))).analysis;
  const scenarios = design.scenarios.map((scenario) => {
    const cells = scenario.cells.map((cell) => ({ ...cell, size }));
    return { ...scenario, cells, reference: cells[0] };
  });
  return limitProblems(study, { ...design, scenarios }, dataset).at(0);
}

describe("the limits on results and work", () => {
  test("leave room for the default measures in the most cells", () => {
    const defaults = BUILT_IN_MEASURES.filter(({ isOnRequest }) => !isOnRequest);
    expect(defaults.length * LIMITS.cells).toBeLessThanOrEqual(LIMITS.results);
  });

  test("count the results that are then made", async () => {
    const spec = `columns: { replicate: rep, scenario: n, method: method, estimate: b }
measures:
  mean:
  relative_precision:
  all: { of: mean, compare: difference }
  some: { of: mean, compare: ratio, pairs: reference }
  picked: { of: share(pick) }`;
    const cells = ["1,A", "1,B", "1,C", "1,D", "2,B", "2,C"];
    const rows = csv("rep,n,method,b,pick", 6, (rep) => cells.map((cell, i) => [rep, cell, rep * i + 1, rep % 3]));
    const { study, design, dataset, byMeasure } = (await analysed(spec, rows)).analysis;
    const counted = workloadsOf(study, design, dataset).map(({ results }) => results);
    expect(counted).toEqual([6, 5, 7, 3, 18]);
    expect([...byMeasure.values()].map(({ length }) => length)).toEqual(counted);
  });

  test("allow the default resamples of a median over ten million rows", async () => {
    expect(await problemAt(3_400_000, "measures: { m: { of: median(b) } }")).toBeUndefined();
  });

  test("blame the study's `mce`, and offer fewer resamples or a formula", async () => {
    expect(await problemAt(1e7, "mce: bootstrap\nmeasures: { mean: {} }")).toMatchObject({
      span: { start: { line: 2 } },
      fix: { change: { kind: "resamples", resamples: 660 } },
      otherFixes: [{ change: { kind: "mce", measure: undefined, method: "formula" } }],
    });
  });

  test("offer only another `mce` where too few resamples would fit", async () => {
    expect(await problemAt(1e8, "measures:\n  mean: { mce: bootstrap }")).toMatchObject({
      span: { start: { line: 3 } },
      message: expect.stringMatching(/Write "mce: formula" for "mean"\.$/),
      fix: { change: { kind: "mce", measure: "mean" } },
    });
  });

  test("blame `measures` for too many rows in all", async () => {
    const measures = Array.from({ length: 101 }, (_, i) => `  m${i}: { of: mean(b > ${i}) }\n`).join("");
    expect(await problemAt(1e7, `measures:\n${measures}`)).toMatchObject({
      span: { start: { line: 2 } },
      message: expect.stringMatching(/3,030,000,000 rows in all.*these 101 under "measures"/),
    });
  });
});

test("among very many methods, the same data sets are dropped for all as among a few", async () => {
  const method = fc.array(fc.constantFrom("ok", "ok", "ok", "failed", "absent"), { minLength: 8, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(fc.array(method, { minLength: 2, maxLength: 5 }), async (methods) => {
      // Copies of the methods lack nothing new, and make too many pairings.
      const resultsWith = async (copies: number) => {
        const lines = Array.from({ length: copies }, (_, copy) =>
          methods.flatMap((states, m) =>
            states.flatMap((state, rep) =>
              state === "absent" ? [] : `${rep + 1},m${m}-${copy},${state === "ok" ? 2 ** rep : "NA"}\n`,
            ),
          ),
        );
        const spec = `${METHOD_COLUMNS}failures: drop_for_all_methods\nmeasures: { mean: {} }`;
        const { results } = await analysed(spec, `rep,method,b\n${lines.flat().join("")}`);
        return results
          .filter(({ cell }) => cell.method.endsWith("-0"))
          .map(({ value, replicates }) => [value, replicates]);
      };
      expect(await resultsWith(1100)).toEqual(await resultsWith(2));
    }),
    { seed: 1100, numRuns: 8 },
  );
});

test.each([
  [10, "1 of 100"],
  [70, "At least 1 of 100"],
])("among %i methods that each lack another data set, the count reads %j", async (methods, count) => {
  const rows = csv("rep,method,b", 100, (rep) =>
    Array.from({ length: methods }, (_, m) => [rep, `m${m}`, rep + m]).filter((_, m) => rep !== m + 2),
  );
  const { problem } = await analysed(`${METHOD_COLUMNS}measures: { mean: {} }`, rows);
  expect(problem("failed-replicates").message).toMatch(new RegExp(`^${count} replicates have no row`));
});

describe("where each scenario has a method of its own", () => {
  const spec = "columns: { scenario: n, method: method, estimate: b }\nmeasures: { mean: {} }";
  const sparse = () =>
    analysed(
      spec,
      csv("n,method,b", 1500, (n) => [n, `m${n}`, n]),
    );

  test("tables and a heat map that would be nearly all blank are refused, and CSV is not", async () => {
    const { analysis, specPath } = await sparse();
    await expect(reportOf(analysis, specPath, { format: "markdown" })).rejects.toThrow(/2,250,000 places.*CSV/);
    expect((await reportOf(analysis, specPath, { format: "csv" })).trim().split("\n")).toHaveLength(1501);
    expect(runToEnd(figureData(analysis, { plot: "heat" }))).toMatchObject({
      message: expect.stringContaining("2,250,000 tiles"),
    });
  });

  test("the grid keeps as many methods as it has room for, with their scenarios", async () => {
    const { rows, columns, omitted } = runToEnd(resultGrid((await sparse()).analysis, ["mean"]));
    expect([rows.length, columns.length, omitted]).toEqual([200, 200, 1300]);
  });
});

test.each([
  ["", "bootstrap: { resamples: 660 }\n"],
  ["bootstrap:\n  resamples: 9000 # many\n  seed: 2\n", "bootstrap:\n  resamples: 660 # many\n  seed: 2\n"],
])("the fix for too many draws writes the resamples into %j", (before, after) => {
  const specWith = (bootstrap: string) => `results: r.csv\n${bootstrap}${METHOD_COLUMNS}`;
  const edits = editsFor(specWith(before), [{ kind: "resamples", resamples: 660 }]);
  const document = TextDocument.create("", "yaml", 1, specWith(before));
  expect(TextDocument.applyEdits(document, edits.value.map(textEditOf))).toBe(specWith(after));
});

test("the worst results are those that a sort of them all puts first", () => {
  const result = fc.record({ status: fc.constantFrom(...STATUSES), required: fc.nat(5), key: fc.nat(12) });
  fc.assert(
    fc.property(fc.array(result, { maxLength: 80, size: "max" }), fc.integer({ min: 1, max: 8 }), (all, count) => {
      const sorted = all.toSorted(worstFirst);
      const worstOfEachKey = sorted.filter(({ key }, i) => sorted.findIndex((other) => other.key === key) === i);
      const worst = new WorstResults(
        count,
        (own) => own,
        ({ key }) => key,
      );
      expect(worst.addAll(all).sorted()).toEqual(worstOfEachKey.slice(0, count));
    }),
  );
});
