import { expect, test } from "vitest";
import { resultGrid } from "../../../server/src/analysis";
import { packGrid, unpackGrid } from "../../../server/src/protocol/packed-grid";
import { runToEnd } from "../../../server/src/task/task";
import { analysed, csv, random } from "../../support/analysis";

const SPEC = `columns: { replicate: rep, scenario: n, method: method, estimate: b, se: se }
design: { n: [${Array.from({ length: 21 }, (_, i) => i + 1).join()}] }
truth: 0
measures:
  bias: { target: 0.1 }
  gap: { of: bias, compare: difference }
  overall: { of: coverage, across: n }`;

test("a grid comes through packing and JSON as it was, in under half the bytes", async () => {
  const { normal } = random(1);
  // B is biased at n = 2 and not run at n = 3, and n = 21 has not begun.
  const rows = (rep: number) =>
    Array.from({ length: 20 }, (_, i) => i + 1).flatMap((n) => [
      [rep, n, "A", normal(), 1],
      ...(n === 3 ? [] : [[rep, n, "B", normal() + (n === 2 ? 2 : 0), 1]]),
    ]);
  const { analysis } = await analysed(SPEC, csv("rep,n,method,b,se", 120, rows));
  const grid = runToEnd(resultGrid(analysis, ["bias", "gap", "overall"]));
  const [plain, packed] = [grid, packGrid(grid)].map((value) => JSON.stringify(value));
  for (const part of ['"isOffNominal"', '"notBegun"', '"versus":{']) expect(plain).toContain(part);
  expect(unpackGrid(JSON.parse(packed))).toStrictEqual(JSON.parse(plain));
  expect(packed.length).toBeLessThan(plain.length / 2);
});
