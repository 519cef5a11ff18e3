import { expect, test } from "vitest";
import { plannedFigures } from "../../../server/src/report/figures";
import { sourceOf } from "../../../server/src/report/html/markup";
import { tableSections } from "../../../server/src/report/html/tables";
import { drawFigures } from "../../../server/src/workspace/output/report-figures";
import { runToEnd } from "../../../server/src/task/task";
import { csv, random } from "../../support/analysis";
import { factorialStudy } from "../../support/figures";
import { MIXED, MIXED_SPEC } from "../../support/mixed-measures";
import { reported } from "./support";

/** A study of two methods in so many scenarios. The estimates vary most in the last one. */
function page(scenarios: number, more = "", options = {}) {
  const { normal } = random(1);
  const results = csv("n,m,b", scenarios > 10 ? 3 : 200, () =>
    Array.from({ length: scenarios }, (_, i) => ["A", "B"].map((m) => [i + 1, m, (i + 1) ** 2 * normal()])).flat(),
  );
  const measures = "measures: { bias: { target: 0.01 }, mse: , failure_rate: }";
  const spec = `columns: { scenario: n, method: m, estimate: b }\ntruth: 0\n${measures}\n${more}`;
  return reported(spec, results, "html", options);
}

const figuresIn = (html: string) => html.match(/(?<=<figcaption>Figure \d+\. )[^<]*/g);

test("by default it has a lollipop plot of each measure that varies, and the worst running estimate", async () => {
  const html = await page(3);
  expect(figuresIn(html)).toEqual([
    "Bias",
    "Mean squared error",
    expect.stringMatching(/^Bias, running estimate in its worst cell: n = 3, [AB]$/),
  ]);
  expect(html.match(/<svg/g)).toHaveLength(3);
  expect(html).not.toMatch(/<details|could not be drawn/);
});

test("its contents link to every heading, table and figure, and no id is used twice", async () => {
  const html = await page(3);
  expect(html.match(/(?<=href="#)[^"]+/g)).toEqual(html.match(/(?<=<(?:h2|figure) id=")[^"]+/g));
  const ids = html.match(/(?<= id=")[^"]+/g)!;
  expect(new Set(ids).size).toBe(ids.length);
});

test("it shows the spec's figures of the measures reported, and says why one cannot be drawn", async () => {
  const figures = `figures:
  by-n: { plot: line, measure: bias, x: n, title: Bias by size }
  error: { plot: line, measure: mse, x: n }
  none: { plot: line, measure: bias, x: n, only: { n: [99] } }`;
  const html = await page(3, figures);
  expect(figuresIn(html)).toEqual(["Bias by size", "error"]);
  expect(html).toContain("The figure &quot;none&quot; could not be drawn. There are no results");
  expect(figuresIn(await page(3, figures, { measures: ["mse"] }))).toEqual(["error"]);
});

test("measures with other factors than the study's are all drawn", async () => {
  const html = await reported(MIXED_SPEC, MIXED, "html");
  expect(html).toContain("<svg");
  expect(html).not.toContain("could not be drawn");
});

test("long tables are folded but whole", async () => {
  const html = await page(160, "", { measures: ["failure_rate"] });
  expect(html).toContain("<details><summary>Show 160 rows</summary>");
  expect(html).toContain('<th scope="row">160</th>');
});

test("a measure with too many results has no lollipop plot, and the page says what to do", async () => {
  const html = await page(151, "", { measures: ["mse"] });
  expect(html).toContain("Measures with more than 300 results have no lollipop plot here. To show a part");
  expect(html).not.toContain("<svg");
});

test("very long tables are cut, and the page says where the rest is", () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => ({ labels: [`${i + 1}`], cells: ["1"] }));
  const headings = { topic: "", caption: "", labelHeadings: ["n"], columns: ["A"] };
  const [{ content }] = runToEnd(tableSections([{ ...headings, hasResults: false, panels: [{ rows }], notes: [] }]));
  const html = sourceOf(content);
  expect(html).toContain("These are the first 2,000 of 20,000 rows. A report in Markdown, LaTeX or CSV has them all.");
  expect(html.match(/scope="row"/g)).toHaveLength(2000);
});

test("a figure for which there is no room is left out, with the way to get it", async () => {
  const { analysis } = await factorialStudy({}, "figures: { one: { plot: line }, two: { plot: line } }");
  const planned = plannedFigures(analysis);
  const [{ svg }] = (await drawFigures(analysis, planned)).shown;
  const { shown, omissions } = await drawFigures(analysis, planned, 1.5 * svg.length);
  expect(shown.map(({ topic }) => topic)).toEqual(["one"]);
  expect(omissions).toEqual([expect.stringMatching(/"two" is left out .* "simlens plot" draws it/)]);
});
