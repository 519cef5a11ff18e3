// Runs the command as tasks, each of which writes a file that joins the results only when the task has succeeded.
import type { Analysis } from "../../../analysis";
import { countedBy } from "../../../format/counted";
import { plural } from "../../../format/numbers";
import type { CheckOutcome } from "../../../workspace/check-study";
import { causeOf } from "../../../workspace/errors";
import { Attempts } from "../../../workspace/run/attempts";
import type { Executor } from "../../../workspace/run/executor";
import { LocalExecutor } from "../../../workspace/run/local-executor";
import type { RunLock } from "../../../workspace/run/lock";
import { RunRecord } from "../../../workspace/run/record";
import { RunFolder } from "../../../workspace/run/run-folder";
import { lineToCopy } from "../../../workspace/run/shell-line";
import { SlurmExecutor } from "../../../workspace/run/slurm/executor";
import { siteOptionsOf } from "../../../workspace/run/slurm/site-options";
import { EXIT } from "../../exit-codes";
import { conclusionOf, finalConclusion } from "../../output/conclusion";
import { STOP_SIGNALS } from "../../output/terminal";
import type { BatchRun } from "./run-batches";
import { stopped, stoppedAtMax, type RunEnd } from "./run-end";
import { TaskDriver } from "./task-driver";
import type { ScenarioProgress } from "./task-planner";
import { describeStop, TaskProgress } from "./task-progress";
import { planTasks, type TaskPlan, type TaskSetup } from "./task-setup";

/** A dry run shows at least this many tasks, if there are so many, though fewer may start at once. */
const DRY_RUN_TASKS = 10;

export interface TaskRun extends BatchRun {
  specPath: string;
  jobs?: number;
  /** The site's options for `sbatch`. It is absent for a run on this machine. */
  sbatch?: readonly string[];
}

function executorFor({ jobs, sbatch }: TaskRun, folder: RunFolder, onNotice: (text: string) => void): Executor {
  if (!sbatch) return new LocalExecutor(jobs);
  return new SlurmExecutor(folder, { slots: jobs, siteOptions: siteOptionsOf(sbatch), onNotice });
}

/** The end of a run that has nothing left to start. A scenario that was given up outweighs any verdict. */
function endOf(outcome: CheckOutcome, scenarios: readonly ScenarioProgress[], max = Infinity): RunEnd {
  const exitCodeOf = ({ decision }: ScenarioProgress): number => (decision?.kind === "stop" ? decision.exitCode : 0);
  const givenUp = scenarios.filter(exitCodeOf).sort((a, b) => exitCodeOf(b) - exitCodeOf(a));
  if (outcome.analysis && givenUp.length > 0) {
    const others = givenUp.length > 1 ? `${plural(givenUp.length, "scenario")} were given up. For one: ` : "";
    return stopped(outcome, exitCodeOf(givenUp[0]), others + describeStop(givenUp[0]));
  }
  const conclusion = finalConclusion(outcome);
  if (conclusion) return { outcome, conclusion };
  if (scenarios.some(({ decision }) => decision?.kind === "at max")) return stoppedAtMax(outcome, max);
  const { sentence } = conclusionOf(outcome);
  return stopped(outcome, EXIT.notEnough, `each scenario of the design has enough, but the study has not. ${sentence}`);
}

/** Runs `work` with a signal that Ctrl-C and its like abort, and whose reason is then the name of that signal. */
async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const interruption = new AbortController();
  const interrupt = (signal: NodeJS.Signals): void => interruption.abort(signal);
  for (const signal of STOP_SIGNALS) process.once(signal, interrupt);
  try {
    return await work(interruption.signal);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}

/** Checks the study and plans from there, unless an error in it, or its lack of a target, keeps a run from starting. */
async function firstPlan(
  { checker, max }: TaskRun,
  setup: TaskSetup,
): Promise<(TaskPlan & { outcome: CheckOutcome; analysis: Analysis }) | RunEnd> {
  const outcome = await checker.check();
  const { analysis } = outcome;
  if (!analysis || finalConclusion(outcome)?.exitCode === EXIT.error) return endOf(outcome, []);
  return { outcome, analysis, ...planTasks(analysis, { ...setup, max }) };
}

export async function runTasks(run: TaskRun, lock: RunLock): Promise<RunEnd> {
  const { specPath, study, checker, words, max } = run;
  const progress = new TaskProgress(countedBy(study));
  const [record, folder] = [new RunRecord(specPath), new RunFolder(specPath, words)];
  const executor = executorFor(run, folder, (text) => progress.note(text));
  const attempts = new Attempts(record, folder, executor);
  await attempts.resume();

  const plan = await firstPlan(run, { record, folder, limits: executor.limits, underWay: attempts.tasksUnderWay });
  if ("conclusion" in plan) return plan;
  const { planner, deleted } = plan;
  for (const { attempt } of deleted) record.add({ attempt, state: "discarded" });

  const whyCutShort = await interruptibly(async (signal) => {
    const driver = new TaskDriver({ checker, planner, attempts, limits: executor.limits, lock, progress });
    const error = await driver.drive(plan.outcome, signal).catch(causeOf);
    progress.end();
    const received = signal.reason as NodeJS.Signals | undefined;
    await attempts.stop(received);
    return received ? `the run was interrupted by ${received}. Run the same command again to go on` : error;
  });
  const outcome = await checker.check();
  return whyCutShort ? stopped(outcome, EXIT.error, whyCutShort) : endOf(outcome, planner.scenarios, max);
}

/** The lines of the first tasks, or else why there are none. It writes nothing, and asks Slurm nothing. */
export async function firstTaskLines(run: TaskRun): Promise<string[] | RunEnd> {
  const { specPath, words, max } = run;
  const [record, folder] = [new RunRecord(specPath), new RunFolder(specPath, words)];
  const { limits } = executorFor(run, folder, () => undefined);
  const plan = await firstPlan(run, { record, folder, limits, underWay: [] });
  if ("conclusion" in plan) return plan;
  const { outcome, analysis, planner } = plan;
  planner.judge(analysis);
  const tasks = planner.nextTasks(0, Math.max(limits.slots, DRY_RUN_TASKS));
  if (tasks.length === 0) return endOf(outcome, planner.scenarios, max);
  return tasks.map((task) => lineToCopy(folder.launchOf({ task, number: record.attemptsAt(task) + 1 }).command));
}
