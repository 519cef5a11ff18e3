import { expect, test } from "vitest";
import { assumedNeed } from "../../../server/src/analysis";
import { TaskPlanner } from "../../../server/src/cli/commands/run/task-planner";
import { analysed } from "../../support/analysis";
import { mixed } from "../../support/study";

test("the time left takes a scenario that has not begun to need what the plan does", async () => {
  // The first scenario has 1,000 replicates, though it needs only about 400.
  const { analysis } = await analysed(
    "columns: { scenario: n, estimate: b }\ndesign: { n: [1, 2] }\nmeasures: { mean: { target: 0.05 } }",
    `n,b\n${mixed(500, "1,-1", "1,1")}`,
  );
  const task = { number: 1, scenario: { n: "1" }, first: 1, count: 1000, seed: 1, output: "task-1.csv" };
  const planner = new TaskPlanner({
    study: analysis.study,
    limits: { slots: 1, minSeconds: 1, maxSeconds: 120 },
    earlier: { done: [{ task, seconds: 1000 }], underWay: [], waiting: [] },
    makeTask: () => task,
  });
  planner.judge(analysis);
  expect(assumedNeed(analysis)).toBeLessThan(500);
  expect(planner.workSecondsLeft()).toBe(assumedNeed(analysis));
});
