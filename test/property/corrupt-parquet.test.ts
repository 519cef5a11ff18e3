import { expect, test } from "vitest";
import { corrupted, fixture, forAll, readableCuts, rowCountOrError } from "../support/corrupt";

const FLAT_COLUMNS = 8;

test("Parquet that is cut short is always an error", async () => {
  expect(await readableCuts(fixture("parquet/snappy.parquet"), 4, FLAT_COLUMNS)).toEqual([]);
});

test.each(["plain", "delta", "snappy", "gzip", "zstd", "brotli", "version-2"])(
  "corrupted Parquet (%s) gives all its rows or a clear error",
  async (name) => {
    const bytes = fixture(`parquet/${name}.parquet`);
    expect(await rowCountOrError(bytes, FLAT_COLUMNS)).toBe(30);
    await forAll(corrupted(bytes, 5), async (file) => {
      expect(await rowCountOrError(file, FLAT_COLUMNS)).toBeOneOf([30, expect.any(Error)]);
    });
  },
);
