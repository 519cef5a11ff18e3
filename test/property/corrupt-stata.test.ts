import { describe, expect, test } from "vitest";
import { corrupted, fixture, forAll, readableCuts, rowCountOrError } from "../support/corrupt";

describe.each([114, 117, 119])("Stata's format %i", (release) => {
  const bytes = fixture(`stata/${release}.dta`);
  const signature = release < 117 ? 3 : "<stata_dta><header><release>".length;

  test("never gives fewer rows when cut short", async () => {
    const cuts = await readableCuts(bytes, Math.min(signature, 7));
    // Nothing marks the end of an old file, so one that stops just before its value labels is a whole file.
    expect(cuts.map(({ rows }) => rows)).toEqual(release < 117 ? [4] : []);
  });

  test("gives all its rows or a clear error when corrupted", async () => {
    expect(await rowCountOrError(bytes)).toBe(4);
    await forAll(corrupted(bytes, signature), async (file) => {
      expect(await rowCountOrError(file)).toBeOneOf([4, expect.any(Error)]);
    });
  });
});
