import fc from "fast-check";
import { expect, test } from "vitest";
import { analyse, AnalysisCache, verdictsInBrief } from "../../server/src/analysis";
import { recommendationFor } from "../../server/src/protocol/recommendation";
import { countByStatus, worstOf } from "../../server/src/protocol/result";
import { parseSpec } from "../../server/src/spec/parse";
import { runToEnd } from "../../server/src/task/task";
import { findFiles } from "../../server/src/workspace/discovery/find-files";
import { ResultLoader } from "../../server/src/workspace/loading/result-loader";
import { cellCounts } from "../../server/src/workspace/watching/growth";
import { random } from "../support/analysis";
import { folderWith } from "../support/folder";
import { SPEC } from "../support/study";

const { study } = parseSpec(
  `results: r.csv
columns: { replicate: rep, scenario: n, method: m, estimate: b, se: se }
truth: 0
min_replicates: 12
where: b < 2.5
measures:
  bias: { target: 0.3 }
  coverage: { target: 5% }
  relative_precision:
  hits: { of: mean(hit), target: 12 }
  late: { of: bias, where: n > 40, target: 0.2 }
  kinds: { of: share(kind) }
  average: { of: mse, across: n, target: 0.01 }`,
  SPEC,
);
const SCENARIOS = 70;

/** A study of more scenarios than one piece holds, to which rows can be added in any cell. */
function growingStudy() {
  const { normal, uniform } = random(7);
  const folder = folderWith();
  const lastIds = new Map<string, number>();
  let text = "rep,n,m,b,se,hit,kind\n";
  const add = (n: number, method: string, count: number, kind = "x") => {
    const lastId = lastIds.get(n + method) ?? 0;
    lastIds.set(n + method, lastId + count);
    for (let id = lastId + 1; id <= lastId + count; id++) {
      const se = method === "B" && n % 9 === 0 && id % 5 === 0 ? "NA" : 1;
      text += `${id},${n},${method},${normal() + Number(n === 50)},${se},${n % 7 && uniform() < 0.5 ? 100 : 0},${kind}\n`;
    }
  };
  for (let n = 1; n <= SCENARIOS; n++) for (const method of "AB") add(n, method, 8 + (n % 13));
  const follower = () => {
    const [loader, cache] = [new ResultLoader(study!, { live: false }), new AnalysisCache()];
    return async () => {
      folder.write("r.csv", text);
      await loader.sync(runToEnd(findFiles(folder.path(SPEC), study!.results)).files);
      return runToEnd(analyse(study!, loader.dataset(), cache, "full"));
    };
  };
  return { add, follower };
}

test("after appends to single cells, a study of many scenarios equals one read from cold", async () => {
  const append = fc.tuple(
    fc.integer({ min: 1, max: SCENARIOS + 3 }),
    fc.constantFrom("A", "B", "B", "C"),
    fc.integer({ min: 1, max: 60 }),
    fc.constantFrom("x", "x", "y"),
  );
  const property = fc.asyncProperty(fc.array(append, { minLength: 3, maxLength: 5 }), async (appends) => {
    const { add, follower } = growingStudy();
    const running = follower();
    await running();
    for (const rows of appends) {
      add(...rows);
      const [live, cold] = [await running(), await follower()()];
      expect(live.results).toEqual(cold.results);
      expect(live.problems).toEqual(cold.problems);
      expect(cellCounts(live)).toEqual(cellCounts(cold));
      expect(live.recommendation).toEqual(recommendationFor(cold.results));
      for (const detailed of live.byMeasure.values()) {
        const { counts, leading } = verdictsInBrief(detailed);
        const [all, few] = [detailed, leading].map((list) => list.map(({ result }) => result));
        expect([counts, worstOf(few), recommendationFor(few)]).toEqual([
          countByStatus(all),
          worstOf(all),
          recommendationFor(all),
        ]);
      }
    }
  });
  await fc.assert(property, { seed: 18, numRuns: 6 });
});

test("an append to one cell makes new results in its scenario alone", async () => {
  const { add, follower } = growingStudy();
  const running = follower();
  const before = new Set((await running()).results);
  add(33, "B", 3);
  const fresh = (await running()).results.filter((result) => result.measure === "bias" && !before.has(result));
  expect(fresh.map(({ cell }) => cell)).toEqual([
    { n: "33", m: "A" },
    { n: "33", m: "B" },
  ]);
});
