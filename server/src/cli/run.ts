import { resolve } from "node:path";
import type { Analysis } from "../analysis/analysis";
import { formatCount } from "../protocol/format";
import { isOpen } from "../protocol/result";
import { quotedList } from "../protocol/suggest";
import { StudyChecker, type Outcome } from "../workspace/check-study";
import { runBatch } from "./batch";
import { batchSize } from "./batch-size";
import { EXIT } from "./exit-codes";
import { Prospects } from "./prospects";
import { printable, terminalProgress } from "./terminal";
import { conclude } from "./text-output";
import { finalVerdict, resultLabel, verdictOn, type Verdict } from "./verdict";

const stopped = (exitCode: number, why: string): Verdict => ({ exitCode, sentence: `Stopped: ${why}.` });

/** Shards may each number from 1, so the count can be the higher. */
function lastReplicate({ dataset }: Analysis): number {
  return dataset.cells.reduce(
    (last, { size, ids }) => Math.max(last, size, ids?.head(size).reduce((a, b) => Math.max(a, b), 0) ?? 0),
    0,
  );
}

function usableRows({ dataset }: Analysis): number {
  return dataset.cells.reduce((rows, { size, failedCount }) => rows + size - failedCount, 0);
}

/** Decides, after each look at the results, on the next batch or on the end. */
class Batches {
  private readonly prospects: Prospects;
  private previous?: { last: number; usableRows: number };

  constructor(private readonly max = Infinity) {
    this.prospects = new Prospects(max < Infinity);
  }

  next(outcome: Outcome): Verdict | { first: number; count: number } {
    const { analysis } = outcome;
    const verdict = finalVerdict(outcome);
    if (verdict || !analysis) return verdict ?? verdictOn(outcome);
    const { previous, prospects, max } = this;
    const { study, results, factors, replicates } = analysis;
    if (previous && usableRows(analysis) <= previous.usableRows) {
      const files = quotedList(study.results.map(({ value }) => value));
      return stopped(
        EXIT.error,
        `the command added no usable rows to ${files}. It must keep the earlier results, and add SIMLENS_COUNT replicates numbered from SIMLENS_FIRST`,
      );
    }
    const room = max - replicates[1];
    if (room <= 0) {
      return {
        exitCode: EXIT.notEnough,
        sentence: `Stopped at --max ${formatCount(max)}. ${verdictOn(outcome).sentence}`,
      };
    }

    const open = results.filter(isOpen);
    const hopeful = open.filter((result) => !prospects.obstacle(result));
    if (hopeful.length === 0 && open.length > 0) {
      return stopped(
        EXIT.notEnough,
        `more batches will not settle ${resultLabel(open[0], factors)}: ${prospects.obstacle(open[0]) ?? ""}`,
      );
    }
    if (open.length === 0 && previous) {
      return stopped(EXIT.notEnough, "the command gives no results for a method or estimand that the spec lists");
    }
    // A replicate that wrote no row has still used its number, and so its seed.
    const first = Math.max(lastReplicate(analysis), previous?.last ?? 0) + 1;
    const count = Math.min(room, batchSize(hopeful, study.minReplicates));
    prospects.remember(results);
    this.previous = { last: first + count - 1, usableRows: usableRows(analysis) };
    return { first, count };
  }
}

export async function run(spec: string, command: readonly string[], max?: number): Promise<void> {
  const specPath = resolve(spec);
  const checker = new StudyChecker(specPath, terminalProgress);
  const batches = new Batches(max);
  for (let number = 1; ; number++) {
    const outcome = await checker.check();
    const next = batches.next(outcome);
    if ("exitCode" in next) {
      conclude(outcome, specPath, next);
      return;
    }
    const batch = `batch ${number}, replicates ${formatCount(next.first)} to ${formatCount(next.first + next.count - 1)}`;
    process.stderr.write(`${printable(verdictOn(outcome).sentence)}\nRunning ${batch}.\n`);
    const failure = await runBatch(command, next.first, next.count);
    if (failure) {
      conclude(await checker.check(), specPath, stopped(EXIT.error, `in ${batch}, ${failure}`));
      return;
    }
  }
}
