import { StudyChecker } from "../../../workspace/check-study";
import { assertColumnsCanBeFilled } from "../../../workspace/run/command";
import { IS_WINDOWS } from "../../../workspace/run/find-program";
import { RunLock, StudyIsRunningError } from "../../../workspace/run/lock";
import { conclusionOf } from "../../output/conclusion";
import { conclude } from "../../output/page";
import { printable, terminalProgress } from "../../output/terminal";
import { specPathOf } from "../../path-arguments";
import { firstBatchLines, runBatches } from "./run-batches";
import type { RunEnd } from "./run-end";
import { firstTaskLines, runTasks, type TaskRun } from "./run-tasks";
import { assertNoEncodedPlaceholder, noteOnLostBraces } from "./unquoted-placeholders";

export interface RunOptions {
  max?: number;
  jobs?: number;
  slurm?: boolean;
  sbatch?: string[];
  dryRun?: boolean;
}

const isInTasks = ({ study, jobs, sbatch }: TaskRun): boolean => Boolean(study.design ?? jobs ?? sbatch);

async function runAlone(run: TaskRun): Promise<RunEnd> {
  const lock = new RunLock(run.specPath);
  try {
    await lock.take().catch((error: unknown) => {
      // Batches write nothing beside the spec, so they can be run where its folder is read-only.
      if (isInTasks(run) || error instanceof StudyIsRunningError) throw error;
    });
    return await (isInTasks(run) ? runTasks(run, lock) : runBatches(run));
  } finally {
    lock.release();
  }
}

export async function run(spec: string, words: readonly string[], options: RunOptions): Promise<void> {
  const { max, jobs, slurm, sbatch = slurm ? [] : undefined, dryRun } = options;
  assertNoEncodedPlaceholder(words);
  const specPath = specPathOf(spec);
  const checker = new StudyChecker(specPath, terminalProgress);
  const { study } = checker;
  if (!study) {
    const outcome = await checker.check();
    conclude(outcome, specPath, conclusionOf(outcome));
    return;
  }
  const request = { specPath, study, checker, words, max, jobs, sbatch };
  if (isInTasks(request)) assertColumnsCanBeFilled(words, study);
  const note = IS_WINDOWS && isInTasks(request) && noteOnLostBraces(words, study);
  if (note) process.stderr.write(`${printable(note)}\n`);
  const firstLines = isInTasks(request) ? firstTaskLines : firstBatchLines;
  const end = await (dryRun ? firstLines(request) : runAlone(request));
  if (Array.isArray(end)) process.stdout.write(end.map((line) => `${printable(line)}\n`).join(""));
  else conclude(end.outcome, specPath, end.conclusion);
}
