import fc from "fast-check";
import { expect, test } from "vitest";
import { BatchBuilder } from "../../server/src/readers/batch-builder";
import { IdDictionary } from "../../server/src/readers/dictionary";
import { FastPath } from "../../server/src/readers/text/fast-path";
import { DelimitedReader } from "../../server/src/readers/text/reader";
import { recorder } from "../support/table";

const HEADER = ["rep", "m", "note", "n", "t"];
const sinkFor = () => recorder(["rep", "m", "n"], ["n", "t"], [new IdDictionary()]);

const digits = (most: number) => fc.string({ unit: fc.constantFrom(..."0123456789"), maxLength: most });
const numeral = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  fc.double({ min: -100, max: 100, noNaN: true }).map((x) => x.toExponential(18)),
  fc
    .tuple(fc.constantFrom("", "-"), digits(4), digits(24), fc.option(fc.integer({ min: -30, max: 30 })))
    .map(([sign, whole, fraction, power]) => `${sign}${whole}.${fraction}${power === null ? "" : `e${power}`}`),
);

test("a number is within one ulp of Number()", () => {
  const bits = (value: number) => new BigInt64Array(Float64Array.of(value).buffer)[0];
  const dialect = { separator: ",", decimal: ".", header: ["x"], preamble: 0 } as const;
  const { sink } = recorder([], ["x"]);
  const builder = new BatchBuilder(sink, dialect.header, dialect, 30_000);
  const property = fc.property(numeral, (text) => {
    fc.pre(!Number.isNaN(Number(text)));
    const row = builder.batch.size;
    expect(FastPath.for(builder, dialect).read(Buffer.from(`${text}\n`), 0, 1, builder).lines).toBe(1);
    expect(Math.abs(Number(bits(builder.batch.numbers[0][row]) - bits(Number(text))))).toBeLessThanOrEqual(1);
  });
  fc.assert(property, { seed: 754, numRuns: 20_000 });
});

const oddities = [
  "",
  " ",
  "NA",
  ".",
  "TRUE",
  "t",
  "-Inf",
  "-999",
  "1e",
  "-.0",
  "1.2.3",
  "007",
  "12345678901",
  " 1",
  "1 ",
  "+1",
  "−1",
  "1D2",
  "#N/A",
  "#x",
  "naïve",
  '""',
  '"1.5"',
  '"a b"',
  '"a,b;c"',
  '"a""b"',
  '"a\\"b"',
  '"a\\"',
  'a"b',
  "1\0",
  "2,5",
  "2.5",
  '"open',
  '" "',
  "a\tb",
  "\ufeff1",
  "rep",
  "m",
];
const field = (usual: fc.Arbitrary<string>) => fc.oneof({ arbitrary: usual, weight: 6 }, fc.constantFrom(...oddities));
const label = fc.constantFrom("ols", '"gee"', "0.50");
const row = fc.oneof(
  { arbitrary: fc.tuple(...[fc.nat().map(String), label, label, numeral, numeral].map(field)), weight: 8 },
  fc.array(field(numeral), { maxLength: 7 }),
  fc.shuffledSubarray(HEADER, { minLength: HEADER.length }),
);
const dialects = fc.record({
  separator: fc.constantFrom(",", ";", "\t", " ", "|"),
  decimal: fc.constantFrom(".", ","),
  otherMarkColumns: fc.constantFrom([], ["t"]),
  missing: fc.constantFrom(undefined, ["-999", "naïve"]),
  header: fc.constant(HEADER),
  preamble: fc.constant(0),
});

test("the fast path and csv-parse read any file alike", () => {
  const property = fc.property(
    dialects,
    fc.array(row, { maxLength: 12 }),
    fc.constantFrom("\n", "\r\n", "\r\r\n"),
    fc.boolean(),
    (dialect, rows, end, isInOnePiece) => {
      const lines = rows.map(
        (fields) => fields.map((text) => text.replace(/(?<=\d)\./, dialect.decimal)).join(dialect.separator) + end,
      );
      const read = (useFastPath: boolean) => {
        const { sink, rows, badRows } = sinkFor();
        const reader = new DelimitedReader(dialect, "utf-8", useFastPath);
        // A line at a time gives the fast path a try at each, and one piece puts a line anywhere in its 64 bytes.
        for (const line of isInOnePiece ? [lines.join("")] : lines) reader.push(Buffer.from(line), sink);
        reader.peek(sink);
        return { rows, badRows };
      };
      expect(read(true)).toEqual(read(false));
    },
  );
  fc.assert(property, { seed: 4180, numRuns: 2000 });
});

test("the fast path takes what R, pandas and numpy write", () => {
  const dialect = { separator: ",", decimal: ".", header: HEADER, preamble: 0 } as const;
  const lines = [
    '1,"Cox, robust","",50,NA\n',
    "2,cox,,50,0.30000000000000004\r\n",
    "3.0e+00,1,0,5.0e+01,-1.234567890123456789e-02\n",
  ];
  const builder = new BatchBuilder(sinkFor().sink, HEADER, dialect, 10);
  expect(FastPath.for(builder, dialect)?.read(Buffer.from(lines.join("")), 0, 1, builder).lines).toBe(3);
});

test("labels that differ only a little are kept apart", () => {
  const dialect = { separator: ",", decimal: ".", header: ["a", "b", "c", "x"], preamble: 0 } as const;
  const labels = fc.array(
    fc.constantFrom(
      "1",
      "10",
      "1.0",
      "100",
      '"1"',
      "",
      "ab",
      "abc",
      '"a,b"',
      "abcdefg",
      "abcdefgh",
      "abcdefghi",
      "abcdefghabcdefgh",
    ),
    {
      minLength: 3,
      maxLength: 3,
    },
  );
  const property = fc.property(
    fc.array(labels, { minLength: 1, maxLength: 4 }),
    fc.array(fc.tuple(fc.nat(39), labels)),
    (cycle, strays) => {
      const rows = Array.from(
        { length: 40 },
        (_, i) => strays.find(([at]) => at === i)?.[1] ?? cycle[i % cycle.length],
      );
      const read = (useFastPath: boolean) => {
        const { sink, rows: got } = recorder(["a", "b", "c"], ["x"]);
        new DelimitedReader(dialect, "utf-8", useFastPath).push(
          Buffer.from(rows.map((row, i) => `${row},${i}\n`).join("")),
          sink,
        );
        return got;
      };
      expect(read(true)).toEqual(read(false));
    },
  );
  fc.assert(property, { seed: 50, numRuns: 300 });
});

test("more labels than the fast path remembers are all read rightly", () => {
  const dialect = { separator: ",", decimal: ".", header: ["a", "x"], preamble: 0 } as const;
  const labels = Array.from({ length: 80_000 }, (_, i) => `method ${i % 40_000}`);
  const { sink, rows } = recorder(["a"], ["x"]);
  new DelimitedReader(dialect, "utf-8").push(Buffer.from(labels.map((label) => `${label},1\n`).join("")), sink);
  expect(rows.map((row) => row.find((value) => typeof value === "string"))).toEqual(labels);
});
