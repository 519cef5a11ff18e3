import { expect, onTestFinished, test, vi } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { VIEW_LIMITS } from "../../server/src/protocol/limits";
import { recommendationFor } from "../../server/src/protocol/recommendation";
import { resultKey } from "../../server/src/protocol/result";
import { editorOn, readyAt } from "../support/editor";
import { ALL_PAIRS, METHOD_COLUMNS, methodRows } from "../support/large-studies";
import { csv, rows, spec, SPEC } from "../support/study";

const LARGE = "large.study.yaml";
const PAIRS = `results: large.csv\n${METHOD_COLUMNS}${ALL_PAIRS}`;

function twoStudies(methods: number) {
  return editorOn({ [SPEC]: spec(), "out/1.csv": csv(10), [LARGE]: PAIRS, "large.csv": methodRows(methods, 3) });
}

async function expectSmallStudyToGoOn(editor: Awaited<ReturnType<typeof editorOn>>) {
  await editor.sees(readyAt(10));
  editor.append("out/1.csv", rows(5, 11));
  await editor.sees(readyAt(15));
}

test("a study that grows past a limit is refused, with a fix that brings it back, and another goes on", async () => {
  const editor = await twoStudies(3);
  await editor.sees(readyAt(3), LARGE);
  editor.append("large.csv", Array.from({ length: 2497 }, (_, m) => `1,new${m},0.5\n`).join(""));
  const message = expect.stringContaining("3,123,750 results");
  await editor.sees({ state: "stale", cells: 3, error: { code: "limit", message } }, LARGE);
  await expectSmallStudyToGoOn(editor);

  const uri = editor.uri(LARGE);
  const [{ range }] = editor.diagnostics(LARGE);
  const request = { textDocument: { uri }, range, context: { diagnostics: [] } };
  const [{ edit }] = await editor.connection.sendRequest("textDocument/codeAction", request);
  const fixed = TextDocument.applyEdits(TextDocument.create(uri, "yaml", 1, PAIRS), edit.changes[uri]);
  expect(fixed).toContain("pairs: reference");
  await editor.open(fixed, uri);
  await editor.sees({ state: "ready", cells: 2500 }, LARGE);
});

test("a study that would fill the heap is given up, and another goes on", async () => {
  vi.stubEnv("NODE_OPTIONS", "--max-old-space-size=192");
  onTestFinished(() => void vi.unstubAllEnvs());
  const editor = await twoStudies(1500);
  await editor.sees({ state: "broken", error: { code: "limit", message: expect.stringContaining("memory") } }, LARGE);
  await expectSmallStudyToGoOn(editor);
});

test("the views of a large study get its worst results, and the number of the others", async () => {
  const editor = await twoStudies(150);
  const pairs = (150 * 149) / 2;
  const { measures, recommendation } = await editor.sees(readyAt(3), LARGE);
  const worst = resultKey(measures[0].worst!);

  const results = await editor.ask("simlens/results", { measure: "gap" }, LARGE);
  expect([results.length, resultKey(results[0])]).toEqual([VIEW_LIMITS.results, worst]);

  const plot = (await editor.ask("simlens/runningPlot", { measure: "gap" }, LARGE))!;
  expect([plot.lines.length, plot.omitted]).toEqual([VIEW_LIMITS.methods, pairs - VIEW_LIMITS.methods]);
  expect(plot.lines.map(({ result }) => resultKey(result))).toContain(worst);

  const grid = (await editor.ask("simlens/resultGrid", { measures: ["gap"] }, LARGE))!;
  expect([grid.columns.length, grid.omitted]).toEqual([VIEW_LIMITS.methods, pairs - VIEW_LIMITS.methods]);
  expect(grid.rows[0].cells.map((cell) => resultKey(cell!))).toContain(worst);

  const plan = await editor.ask("simlens/plan", { measure: "gap", scenario: {} }, LARGE);
  expect(plan.value.results.length).toBeLessThan(VIEW_LIMITS.results + 3);
  expect(recommendationFor(plan.value.results)?.runTo).toBe(recommendation!.runTo);

  expect(await editor.ask("simlens/figure", { figure: { plot: "running", measure: "gap" } }, LARGE)).toMatchObject({
    ok: false,
    message: expect.stringContaining("11,175 results, and the limit is 3,000"),
  });
  await expectSmallStudyToGoOn(editor);
});
