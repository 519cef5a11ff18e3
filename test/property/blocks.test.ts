import { max, mean, min, sum } from "d3-array";
import fc from "fast-check";
import { expect, test } from "vitest";
import { add, withinMargin } from "../../server/src/stats/arithmetic";
import { approximateQuantiles, extremesOf } from "../../server/src/stats/column-summaries";
import { firstOccurrences } from "../../server/src/stats/identical-rows";
import { coMomentsOf, momentsOf } from "../../server/src/stats/moments";
import { SeriesCache } from "../../server/src/stats/series";
import { random } from "../support/analysis";

/** The loops take two or four values at a time, in blocks of 1,024. */
const LENGTHS = [1, 2, 3, 4, 5, 6, 7, 1023, 1024, 1025, 2051];

test.each(LENGTHS)("the moments of %i values are their defining sums", (length) => {
  const { exponential } = random(length);
  const [x, y] = [0, 1].map(() => Float64Array.from({ length }, exponential));
  const [meanX, meanY] = [mean(x), mean(y)];
  const [m2, m3, m4] = [2, 3, 4].map((power) =>
    expect.closeTo(
      sum(x, (value) => (value - meanX) ** power),
      8,
    ),
  );
  expect(momentsOf(x)).toEqual({ count: length, mean: expect.closeTo(meanX, 12), m2, m3, m4 });
  expect(coMomentsOf(x, y).product).toBeCloseTo(
    sum(x, (value, i) => (value - meanX) * (y[i] - meanY)),
    9,
  );
});

test.each(LENGTHS)("the extremes of %i values ignore NaN, and what an earlier block left", (length) => {
  extremesOf(new Float64Array(1024).fill(99));
  const { normal } = random(length);
  const values = Float64Array.from({ length }, (_, i) => (i % 3 === 1 ? NaN : normal()));
  expect(extremesOf(values)).toEqual([min(values), max(values)]);
});

test("an interval holds its own ends, and a missing value gives a missing answer", () => {
  const cache = new SeriesCache(5);
  const centres = cache.column("centres", Float64Array.of(2, -2, 2.5, NaN, 0));
  const scales = cache.column("scales", Float64Array.of(1, 1, 1, 1, NaN));
  const answers = (negated: boolean) => [...withinMargin(centres, 2, scales, cache.constant(0), negated).values];
  expect([answers(false), answers(true)]).toEqual([
    [1, 1, 0, NaN, NaN],
    [0, 0, 1, NaN, NaN],
  ]);
});

test("a series may be made of more series than there are blocks at first", () => {
  const x = new SeriesCache(3).column("x", Float64Array.of(1, 2, 6));
  let total = x;
  for (let term = 1; term <= 1000; term++) total = add(total, term);
  expect(total.mean).toBe(3 + (1000 * 1001) / 2);
});

test("each row's first occurrence is the one that a search finds", () => {
  const value = fc.oneof(fc.double(), fc.constantFrom(0, -0, 1, NaN, Infinity));
  const property = fc.property(fc.array(fc.tuple(value, fc.nat(1)), { maxLength: 40 }), (rows) => {
    const expected = rows.map(([a, b]) => rows.findIndex((row) => Object.is(row[0], a) && row[1] === b));
    const found = firstOccurrences([0, 1].map((column) => Float64Array.from(rows, (row) => row[column])));
    expect(found && [...found]).toEqual(expected.every((first, row) => first === row) ? undefined : expected);
  });
  fc.assert(property, { seed: 64, numRuns: 500 });
});

test("one repeat is found among continuous values of several blocks", () => {
  const values = Float64Array.from({ length: 5000 }, random(1).normal);
  expect(firstOccurrences([values])).toBeUndefined();
  values[4321] = values[17];
  expect(firstOccurrences([values])[4321]).toBe(17);
});

test("the quantiles of a short column are its sorted values at their ranks, with NaN last", () => {
  const probabilities = [0, 0.02, 0.02, 0.25, 0.5, 0.95, 1];
  const value = fc.oneof(fc.double({ min: 0.1, max: 9 }), fc.constantFrom(1, 2, -Infinity, Infinity, NaN));
  const property = fc.property(fc.array(value, { minLength: 1, maxLength: 201, size: "max" }), (values) => {
    const sorted = Float64Array.from(values).sort();
    expect(approximateQuantiles(Float64Array.from(values), probabilities)).toEqual(
      probabilities.map((probability) => sorted[Math.round(probability * (values.length - 1))]),
    );
  });
  fc.assert(property, { seed: 201, numRuns: 300 });
});
