// The other tests of the readers run the source. These see that the libraries still work once they are bundled.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith } from "../support/folder";
import { simlens } from "../support/program";
import { SPEC } from "../support/study";

const fixture = (name: string) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

// The means of the values that the fixtures' scripts write. Parquet's are i / 8 for i under 30, but for multiples of 7.
test.each([
  ["r/xz.rds", "b", (0.5 - 1.25) / 2],
  ["r/bzip2.rds", "b", (0.5 - 1.25) / 2],
  ["stata/118.dta", "est", (0.25 - 1.5) / 2],
  ["parquet/zstd.parquet", "b", (435 - 70) / 8 / 25],
  ["parquet/snappy.parquet", "b", (435 - 70) / 8 / 25],
])("the built program reads %s", async (name, column, mean) => {
  const { root } = folderWith({
    [SPEC]: `results: data\ncolumns: { estimate: ${column} }\nmeasures: { mean: }\n`,
    data: fixture(name),
  });
  const { stdout } = await simlens(["check", SPEC, "--format", "json"], root);
  expect(JSON.parse(stdout).results).toMatchObject([{ value: expect.closeTo(mean, 12) }]);
});

test.each([
  ["parquet/plain.parquet", "draws"],
  ["r/types.rds", "ragged"],
])("init passes over the column of lists in %s", async (name, column) => {
  const { stdout, code } = await simlens(["init", "data"], folderWith({ data: fixture(name) }).root);
  expect(code).toBe(0);
  expect(stdout.replace(/#.*/g, "")).toContain("estimate:");
  expect(stdout.replace(/#.*/g, "")).not.toContain(column);
});
