import type { MceMethod } from "../../protocol/result";
import type { Study } from "../../spec/study";
import { batchMeansMce } from "../../stats/batch-means";
import { bootstrapMce } from "../../stats/bootstrap";
import { jackknifeMce } from "../../stats/jackknife";
import { withOneValuePerUnit } from "../../stats/pseudo-values";
import { seededRandomIndex } from "../../stats/random";
import { sizeOf, type Statistic } from "../../stats/statistic";
import type { Task } from "../../task/task";

/** The statistic's MCE by a method that is quick, or NaN where that is undefined. */
export function quickMceOf(statistic: Statistic, method: Exclude<MceMethod, "bootstrap">): number {
  if (sizeOf(statistic) < 2) return NaN;
  switch (method) {
    case "formula":
      return statistic.formulaMce?.() ?? NaN;
    case "robust":
      return (statistic.robustMce ?? statistic.formulaMce)?.() ?? NaN;
    case "jackknife":
      return jackknifeMce(withOneValuePerUnit(statistic));
    case "batch_means":
      return batchMeansMce(withOneValuePerUnit(statistic));
  }
}

/** The statistic's MCE by any method. */
export function* mceOf(statistic: Statistic, method: MceMethod, { resamples, seed }: Study["bootstrap"]): Task<number> {
  if (method !== "bootstrap") return quickMceOf(statistic, method);
  return sizeOf(statistic) < 2 ? NaN : yield* bootstrapMce(statistic, resamples, seededRandomIndex(seed));
}
