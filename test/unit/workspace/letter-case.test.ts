// test/windows/paths.test.ts has the folders that ignore case.
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { segmentMatcher } from "../../../server/src/glob/glob";
import { wholeLine } from "../../../server/src/protocol/problem";
import { runToEnd } from "../../../server/src/task/task";
import { findFiles } from "../../../server/src/workspace/discovery/find-files";
import { folderWith } from "../../support/folder";

test("a wildcard finds what the file system finds by name", () => {
  const { path } = folderWith({ "Job1.CSV": "", "job1.CSV": "", "job2.csv": "", "Job3.CSV": "" });
  const { files } = runToEnd(findFiles(path("a.study.yaml"), [{ value: "job*.csv", span: wholeLine(1) }]));
  const byName = ["job1.csv", "job2.csv", "job3.csv"].filter((name) => existsSync(path(name)));
  expect(files.map(({ name }) => name.toLowerCase())).toEqual(byName);
});

test.each([
  ["{m:cox|ols}_{n}.csv", "COX_Big.CSV", { m: "cox", n: "Big" }],
  ["r\u00e9s_{n}.csv", "RE\u0301S_5.csv", { n: "5" }],
  ["[!a].csv", "A.csv", undefined],
  ["*", "A.Study.YAML", undefined],
])("in any case, %s makes of %s %j", (segment, name, expected) => {
  const captures = segmentMatcher(segment, new Map(), { anyCase: true })(name);
  expect(captures && Object.fromEntries(captures)).toEqual(expected);
});
