import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { TWO_METHODS } from "../support/analysis";
import { corrupted, forAll, readableCuts, rowCountOrError } from "../support/corrupt";

const ROWS = 16;
const jsonLine = (rep: number) => `${JSON.stringify({ rep, method: 'é"', fit: { b: rep / 7, se: null } })}\n`;

describe.each(
  Object.entries({
    CSV: Buffer.from(TWO_METHODS),
    "quoted text with decimal commas": Buffer.from(
      TWO_METHODS.replaceAll(",", ";").replaceAll(".", ",").replaceAll("A", '"A;\r\n""a"""'),
    ),
    "UTF-16": Buffer.from(`\ufeff${TWO_METHODS.replaceAll(",", "\t")}`, "utf16le"),
    "JSON Lines": Buffer.from(Array.from({ length: ROWS }, (_, rep) => jsonLine(rep)).join("")),
  }),
)("%s", (_, bytes) => {
  test("gives no more rows than it has when cut short", async () => {
    expect(await rowCountOrError(bytes)).toBe(ROWS);
    expect((await readableCuts(bytes, 0)).filter(({ rows }) => rows > ROWS)).toEqual([]);
  });

  test("gives rows or a clear error when corrupted", () =>
    forAll(corrupted(bytes), async (file) => {
      expect(await rowCountOrError(file)).toBeOneOf([expect.any(Number), expect.any(Error)]);
    }));
});

describe("gzip", () => {
  const bytes = gzipSync(TWO_METHODS);

  test("is always an error when cut short", async () => {
    expect(await readableCuts(bytes, 2)).toEqual([]);
  });

  test("gives all its rows or a clear error when corrupted", () =>
    forAll(corrupted(bytes, 2), async (file) => {
      expect(await rowCountOrError(file)).toBeOneOf([ROWS, expect.any(Error)]);
    }));
});
