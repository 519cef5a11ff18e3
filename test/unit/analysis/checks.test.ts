import { describe, expect, test } from "vitest";
import { analysed, csv, random } from "../../support/analysis";

const SPEC = "columns: { replicate: rep, estimate: b }\ntruth: 0\nmeasures: { bias: { target: 0.2 } }\n";
const TWO = SPEC.replace("estimate", "method: m, estimate");
const draws = (count: number, seed: number, kind: "normal" | "exponential" = "normal") =>
  Array.from({ length: count }, random(seed)[kind]);
const numbered = (values: unknown[]) => csv("rep,b", values.length, (rep) => [rep, values[rep - 1]]);
const inShards = (...shards: string[]) =>
  analysed(`results: "*.csv"\n${SPEC}`, Object.fromEntries(shards.map((text, i) => [`${i + 1}.csv`, text])));

describe("repeated results count once", () => {
  test("in a copied shard, with its failures", async () => {
    const shard = numbered(draws(200, 1).with(9, NaN));
    const { results, problem } = await inShards(shard, numbered(draws(200, 2)), shard);
    expect(results).toMatchObject([{ present: 400, failed: 1, replicates: 399 }]);
    expect(problem("repeated-results")).toMatchObject({
      file: "3.csv",
      span: { start: { line: 2 } },
      message: expect.stringContaining("line 2 of 1.csv: 200 replicates"),
    });
  });

  test("after a restart with the same seed", async () => {
    expect((await analysed(SPEC, numbered([...draws(120, 1), ...draws(300, 1)]))).results).toMatchObject([
      { replicates: 300 },
    ]);
  });

  test("when workers that share a seed mix their rows", async () => {
    const { uniform } = random(3);
    const mixed = [1, 2, 3]
      .flatMap(() => draws(150, 1))
      .map((b) => [uniform(), b])
      .sort(([a], [b]) => a - b);
    expect((await analysed(SPEC, numbered(mixed.map(([, b]) => b)))).results).toMatchObject([{ replicates: 150 }]);
  });

  test("when the results are only 0 or 1", async () => {
    const shard = numbered(draws(500, 4).map((x) => Number(x > 1)));
    const { results, codes } = await inShards(shard, shard);
    expect(codes).toContain("repeated-results");
    expect(results).toMatchObject([{ replicates: 500 }]);
  });

  test("when one row is written twice", async () => {
    const { results, codes } = await analysed(SPEC, `${numbered(draws(200, 1))}200,${draws(200, 1)[199]}\n`);
    expect([codes, results[0].replicates]).toEqual([["repeated-results"], 200]);
  });

  test("but not a Markov chain that stands still", async () => {
    const { uniform, normal } = random(5);
    let x = 0;
    const { results, codes } = await analysed(
      SPEC,
      csv("rep,b", 5000, (rep) => [rep, (x = uniform() < 0.2 ? normal() : x)]),
    );
    expect([codes, results[0].replicates]).toEqual([["dependent-replicates"], 5000]);
  });
});

describe("an id that comes twice in a file", () => {
  const twice = (n: (half: number) => number) => {
    const { normal, uniform } = random(6);
    return csv("rep,b,seconds,covered,n", 200, (line) => [
      ((line - 1) % 100) + 1,
      normal(),
      uniform(),
      uniform() < 0.5,
      n(Math.ceil(line / 100)),
    ]);
  };

  test("names the factor that was forgotten, and no result", async () => {
    expect(
      (
        await analysed(
          SPEC,
          twice((half) => 50 * half),
        )
      ).problem("duplicate-replicate"),
    ).toMatchObject({
      span: { start: { line: 102 } },
      message: expect.stringMatching(/Replicate 1 is also on line 2 .* The column "n" tells them apart\.$/),
    });
  });

  test("names nothing when nothing tells them apart", async () => {
    expect(
      (
        await analysed(
          SPEC,
          twice(() => 50),
        )
      ).problem("duplicate-replicate")?.message,
    ).not.toContain("apart");
  });
});

describe("outliers", () => {
  const rows = numbered(draws(300, 7).with(41, 500));

  test("are shown at their line, and kept", async () => {
    const { results, problem } = await analysed(SPEC, rows);
    expect(problem("outlier")).toMatchObject({ severity: "warning", file: "r.csv", span: { start: { line: 43 } } });
    expect(results).toMatchObject([{ replicates: 300, status: "short" }]);
  });

  test("are dropped when the spec says so, without counting as failed", async () => {
    expect((await analysed(`${SPEC}outliers: drop`, rows)).results).toMatchObject([
      { replicates: 299, failed: 0, status: "met" },
    ]);
  });

  test("are found when broken fits are the majority", async () => {
    const { normal, uniform } = random(8);
    const separated = csv("b,se", 200, (rep) =>
      rep % 4 ? [-18 + normal() / 3, 3000 + 500 * uniform()] : [normal(), 1 + uniform() / 5],
    );
    const { results, problems } = await analysed(
      "columns: { estimate: b, se: se }\noutliers: drop\nmeasures: { mean: }",
      separated,
    );
    expect(results).toMatchObject([{ replicates: 50 }]);
    expect(problems).toHaveLength(11);
    expect(problems[10].message).toContain("150 replicates are outliers");
  });

  test("are not the sound estimates of a cell where most sit on a boundary", async () => {
    const { codes } = await analysed(SPEC, numbered(draws(400, 9).map((x) => Math.max(1e-9 * Math.abs(x), x - 0.9))));
    expect(codes).not.toContain("outlier");
  });
});

describe("replicates that one method lacks", () => {
  const { normal } = random(10);
  const rows = csv("rep,m,b", 200, (rep) => [
    [rep, "A", normal()],
    ...(rep % 10 === 5 || rep > 198 ? [] : [[rep, "B", rep === 1 ? "NA" : normal()]]),
  ]);

  test("are reported, but for those that may be the next to be written", async () => {
    const { problems } = await analysed(TWO, rows);
    expect(problems.map(({ message }) => message)).toEqual([
      expect.stringContaining("1 of 178 replicates failed"),
      expect.stringContaining("20 of 198 replicates have no row"),
    ]);
  });

  test("are dropped for all methods, like failures, when the spec says so", async () => {
    const { results } = await analysed(`${TWO}failures: drop_for_all_methods`, rows);
    expect(results).toMatchObject([
      { replicates: 179, failed: 0 },
      { replicates: 177, failed: 1 },
    ]);
  });
});

describe("dependent replicates", () => {
  const chain = () => {
    const { normal } = random(11);
    let x = 0;
    return csv("rep,b", 10_000, (rep) => [rep, (x = 0.8 * x + normal())]);
  };

  test("are unsure, by about the factor that theory gives, with a fix", async () => {
    // √((1 + ρ)/(1 − ρ)) = 3
    const { results, problem } = await analysed(SPEC, chain());
    expect(results).toMatchObject([
      { status: "unsure", reason: expect.stringMatching(/about (2\.[7-9]|3(\.[12])?) times/) },
    ]);
    expect(problem("dependent-replicates")?.fix?.change).toEqual({
      kind: "mce",
      measure: "bias",
      method: "batch_means",
    });
  });

  test("can be judged by batch means", async () => {
    expect(await analysed(`${SPEC}mce: batch_means`, chain())).toMatchObject({
      codes: [],
      results: [{ status: "met" }],
    });
  });

  test("include shards that each have a small shift of their own", async () => {
    const shifts = draws(20, 12);
    const rows = numbered(draws(10_000, 13).map((x, i) => x + 0.2 * shifts[Math.floor(i / 500)]));
    expect((await analysed(SPEC, rows)).codes).toEqual(["dependent-replicates"]);
  });

  test("stay unsure when the warning is ignored", async () => {
    expect(await analysed(`${SPEC}ignore: [dependent-replicates]`, chain())).toMatchObject({
      codes: [],
      results: [{ status: "unsure" }],
    });
  });
});

test("200 cells that are off nominal make one message", async () => {
  const { normal } = random(14);
  const rows = csv("s,b", 200 * 150, (line) => [line % 200, normal()]);
  const { problems } = await analysed(
    "columns: { scenario: s, estimate: b, se: 0.5 }\ntruth: 0\nmeasures: { coverage: , bias: }",
    rows,
  );
  expect(problems).toMatchObject([
    { code: "off-nominal", severity: "information", message: expect.stringContaining("200 of 200 cells") },
  ]);
});

test("a sound study with ties and common random numbers gets no word at all", async () => {
  const { normal } = random(15);
  const rows = csv("rep,s,m,b", 400, (rep) => {
    const common = Math.round(3 * normal()) / 3;
    return [1, 2, 3, 4, 5].flatMap((s) => [
      [rep, s, "A", common],
      [rep, s, "B", common + Math.round(normal()) / 3],
    ]);
  });
  const spec =
    "columns: { replicate: rep, scenario: s, method: m, estimate: b }\ntruth: 0\nmeasures: { bias: , variance: , mse: }";
  expect((await analysed(spec, rows)).problems).toEqual([]);
});
