import { expect, test } from "vitest";
import { conclusionOf } from "../../../server/src/cli/output/conclusion";
import { pageLines, type Screen } from "../../../server/src/cli/output/page";
import { resultColumns } from "../../../server/src/cli/output/result-columns";
import { formatCount } from "../../../server/src/format/numbers";
import type { CheckOutcome } from "../../../server/src/workspace/check-study";
import { analysed, csv, random } from "../../support/analysis";

const SCREEN = { columns: 80, commandForAll: "simlens check --all" };

/** The estimates of scenario n have an SD of n, so the last scenario needs the most. One replicate in 20 fails. */
function study(scenarios: number) {
  const { normal } = random(5);
  const rows = csv("n,b,se", scenarios, (n) =>
    Array.from({ length: 200 }, (_, rep) => [n, rep % 20 ? n * normal() : "NA", n]),
  );
  const measures = "{ bias: { target: 0.01 }, coverage: { target: 0.5% }, mse: }";
  return analysed(
    `columns: { scenario: n, estimate: b, se: se }\ntruth: 0\nreplicates: 500\nmeasures: ${measures}`,
    rows,
  );
}

function printed({ analysis, problems }: Required<CheckOutcome>, screen?: Screen) {
  const outcome = { analysis, problems };
  const table = { columns: resultColumns(analysis), rows: analysis.results };
  const lines = pageLines({ outcome, specPath: "a", table, closing: [conclusionOf(outcome).sentence] }, screen);
  return `${[...lines].join("\n")}\n`;
}

const heightOf = (text: string) =>
  text.split("\n").reduce((lines, line) => lines + Math.max(1, Math.ceil(line.length / SCREEN.columns)), -1);

test("the warnings, their fixes and the closing line all give the largest recommended R, and no other", async () => {
  const outcome = await study(3);
  const runTo = Math.max(...outcome.results.map(({ recommended }) => recommended ?? 0));
  const asking = outcome.problems.filter(({ code }) => code === "too-few-replicates" || code === "planned-too-small");
  expect(asking).toHaveLength(3);
  const texts = [...asking.flatMap(({ message, fix }) => [message, fix!.title]), conclusionOf(outcome).sentence];
  for (const text of texts) {
    expect(text).toMatch(new RegExp(`^Run to ${formatCount(runTo)}\\b`));
    expect(text.match(/\d+,\d{3}/g)).toHaveLength(1);
  }
  for (const { fix } of asking) expect(fix!.change).toEqual({ kind: "replicates", replicates: runTo });
});

test("a small study is whole on a terminal", async () => {
  const outcome = await study(3);
  expect(printed(outcome, SCREEN)).toBe(printed(outcome));
});

test("a large study has a line for each measure, and the cell that needs the most, within 60 lines", async () => {
  const outcome = await study(200);
  const text = printed(outcome, SCREEN);
  expect(heightOf(text)).toBeLessThanOrEqual(60);
  expect(text).toMatch(/^Measure +Lowest .*\nbias .* 200 .*\ncoverage .*\nmse /m);
  const [, scenario] = /bias \(n = (\d+)\) needs the most/.exec(text)!;
  expect(text).toMatch(new RegExp(`^The worst 6 of 600 results:\n.*\nbias +${scenario} `, "m"));
  expect(text).toContain("use simlens check --all.");
  expect(printed(outcome).match(/^(bias|coverage|mse) +\d+ /gm)).toHaveLength(600);
});

test("problems that do not fit are counted, and one of each kind is shown", async () => {
  const { analysis, problems } = await study(200);
  const badRows = Array.from({ length: 100 }, () => ({ ...problems[0], code: "bad-row" as const }));
  const text = printed({ analysis, problems: [...badRows, ...problems] }, SCREEN);
  expect(heightOf(text)).toBeLessThanOrEqual(60);
  expect(text).toContain("[failed-replicates]");
  expect(text).toContain(`${100 - text.match(/\[bad-row\]/g)!.length} bad-row, 2 too-few-replicates.`);
});
