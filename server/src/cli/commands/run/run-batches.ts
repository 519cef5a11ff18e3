// Runs the command once for each batch, with every scenario in it. The command adds to the results itself.
import { countedBy } from "../../../format/counted";
import { formatCount } from "../../../format/numbers";
import type { Study } from "../../../spec/study";
import type { CheckOutcome, StudyChecker } from "../../../workspace/check-study";
import { batchVariables } from "../../../workspace/run/command";
import { lineToCopy } from "../../../workspace/run/shell-line";
import { EXIT } from "../../exit-codes";
import { conclusionOf, finalConclusion } from "../../output/conclusion";
import { printable } from "../../output/terminal";
import { BatchPlanner, type Batch } from "./batch-planner";
import { runBatch } from "./run-batch";
import { stopped, stoppedAtMax, type RunEnd } from "./run-end";
import { stateOfStudy } from "./scenario-state";

function nextBatch(planner: BatchPlanner, outcome: CheckOutcome, max = Infinity): Batch | RunEnd {
  const conclusion = finalConclusion(outcome);
  if (conclusion || !outcome.analysis) return { outcome, conclusion: conclusion ?? conclusionOf(outcome) };
  const decision = planner.next(stateOfStudy(outcome.analysis));
  if (decision.kind === "batch") return decision;
  return decision.kind === "stop" ? stopped(outcome, decision.exitCode, decision.why) : stoppedAtMax(outcome, max);
}

export interface BatchRun {
  study: Study;
  checker: StudyChecker;
  words: readonly string[];
  max?: number;
}

export async function runBatches({ study, checker, words, max }: BatchRun): Promise<RunEnd> {
  const planner = new BatchPlanner(study, max);
  for (let number = 1; ; number++) {
    const outcome = await checker.check();
    const next = nextBatch(planner, outcome, max);
    if ("conclusion" in next) return next;
    const batch = `batch ${number}, ${countedBy(study)}s ${formatCount(next.first)} to ${formatCount(next.first + next.count - 1)}`;
    process.stderr.write(`${printable(conclusionOf(outcome).sentence)}\nRunning ${batch}.\n`);
    const failure = await runBatch({ words, variables: batchVariables(next) });
    if (failure) return stopped(await checker.check(), EXIT.error, `in ${batch}, ${failure}`);
  }
}

/** The line of the first batch, or else why there is none. */
export async function firstBatchLines({ study, checker, words, max }: BatchRun): Promise<string[] | RunEnd> {
  const next = nextBatch(new BatchPlanner(study, max), await checker.check(), max);
  return "conclusion" in next ? next : [lineToCopy({ words, variables: batchVariables(next) })];
}
