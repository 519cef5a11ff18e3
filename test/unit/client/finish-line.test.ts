import { expect, test } from "vitest";
import { FinishLine } from "../../../client/src/finish/finish-line";
import type { Status } from "../../../server/src/protocol/result";
import type { StudySummary } from "../../../server/src/protocol/views";
import { measure, result, study } from "./fixtures";

function at(replicates: number, status: Status, target = "0.5%", mceMethod: "formula" | "bootstrap" = "formula") {
  const measures = [{ ...measure("coverage", [result({ status, mceMethod })]), target }];
  return study({ measures, replicates: [replicates, replicates] });
}
const pending = (replicates: number) => at(replicates, "unsure", "0.5%", "bootstrap");

test.each<[string, StudySummary[], number[]]>([
  ["growing to the target", [at(500, "short"), at(900, "met"), at(950, "met")], [1]],
  ["growing past min_replicates", [at(50, "unsure"), at(100, "met")], [1]],
  ["opening a finished study", [study({ state: "loading" }), at(900, "met"), at(950, "met")], []],
  ["opening one whose bootstrap is running", [pending(900), at(950, "met")], []],
  ["a bootstrap that ends after the last rows", [at(500, "short"), pending(900), at(900, "met")], [2]],
  ["loosening the target as it grows", [at(500, "short"), at(600, "met", "2%"), at(700, "met", "2%")], []],
  ["another edit, with no new rows", [at(50, "unsure"), at(50, "met")], []],
  ["flicker", [at(500, "short"), at(900, "met"), at(910, "short"), at(920, "met")], [1]],
  ["a tighter target", [at(500, "short"), at(900, "met"), at(900, "short", "0.1%"), at(9e3, "met", "0.1%")], [1, 3]],
  ["stale figures", [at(500, "short"), { ...at(900, "met"), state: "stale" }], []],
])("%s", (_, summaries, announced) => {
  const line = new FinishLine();
  expect(summaries.flatMap((summary, index) => (line.isCrossedBy(summary) ? [index] : []))).toEqual(announced);
});
