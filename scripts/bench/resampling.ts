import { mceOf } from "../../server/src/analysis/estimate/mce";
import { statisticOf } from "../../server/src/analysis/estimate/statistic-of";
import { sampleLookup } from "../../server/src/analysis/lookup";
import { seededRandomIndex } from "../../server/src/stats/random";
import { runToEnd } from "../../server/src/task/task";
import { engineFor } from "../validation/in-memory";
import { atMost, medianOf, millisecondsOf, type Figure } from "./timing";

/** Each run starts from the stored columns, so it pays for its own moments and its own sort. */
function timeMce(expression: string, size: number): Promise<number> {
  const draw = seededRandomIndex(1);
  const column = (): Float64Array => new Float64Array(size).map(() => draw(2 ** 31) / 2 ** 31);
  const analysis = engineFor(`measures: { m: { of: "${expression}" } }`)({ x: column(), y: column() });
  const [entry] = [...analysis.byMeasure.values()].flat();
  const { measure } = entry;
  return medianOf(9, () =>
    millisecondsOf(() =>
      runToEnd(mceOf(statisticOf(measure, sampleLookup(analysis)(entry)), measure.mce, analysis.study.bootstrap)),
    ),
  );
}

export async function* resampling(): AsyncGenerator<Figure> {
  yield atMost("Jackknife of `sd(x) / mean(y)`, R = 100,000", await timeMce("sd(x) / mean(y)", 100_000), 50, " ms");
  yield atMost("Jackknife of `cor(x, y)`, R = 100,000", await timeMce("cor(x, y)", 100_000), 50, " ms");
  yield atMost(
    "1,000 bootstrap resamples of a 97.5% quantile, R = 10,000",
    await timeMce("quantile(x, 0.975)", 10_000),
    300,
    " ms",
  );
}
