// Sets a run of tasks going from where the record and the results stand.
import { max } from "d3-array";
import type { Analysis } from "../../../analysis";
import type { Cell } from "../../../protocol/result";
import type { TaskLimits } from "../../../workspace/run/executor";
import { assertOutputsCanBeNamed, outputNameOf } from "../../../workspace/run/output-name";
import type { RecordEntry, RunRecord } from "../../../workspace/run/record";
import type { RunFolder } from "../../../workspace/run/run-folder";
import { scenarioKeyOf, seedOf, taskNumberIn, type SimulationTask } from "../../../workspace/run/simulation-task";
import { scenariosToRun } from "./scenario-state";
import { TaskPlanner } from "./task-planner";

export interface TaskSetup {
  record: RunRecord;
  folder: RunFolder;
  limits: TaskLimits;
  max?: number;
  underWay: readonly SimulationTask[];
}

const keyOf = ({ attempt }: RecordEntry): string => scenarioKeyOf(attempt.task.scenario);

/** The tasks of the scenarios whose results have all been deleted. Such a scenario begins again from 1. */
function deletedTasks(analysis: Analysis, { record, folder, underWay }: TaskSetup): RecordEntry[] {
  const empty = scenariosToRun(analysis).filter(({ state }) => state().runs === 0);
  const emptyKeys = new Set(empty.map(({ levels }) => scenarioKeyOf(levels)));
  for (const { scenario } of underWay) emptyKeys.delete(scenarioKeyOf(scenario));
  const isGone = (entry: RecordEntry): boolean =>
    emptyKeys.has(keyOf(entry)) && !folder.hasResultFile(entry.attempt.task);
  const deletedKeys = new Set(record.entries("done").filter(isGone).map(keyOf));
  return record.entries("done", "started", "failed").filter((entry) => deletedKeys.has(keyOf(entry)));
}

export interface TaskPlan {
  planner: TaskPlanner;
  /** The tasks that the planner has left out, and that a real run records as discarded. */
  deleted: ReadonlySet<RecordEntry>;
}

/** Throws if some scenario's results could be given no name. */
export function planTasks(analysis: Analysis, setup: TaskSetup): TaskPlan {
  const { study, dataset } = analysis;
  const { record, folder, underWay } = setup;
  const scenarios = scenariosToRun(analysis).map(({ levels }) => levels);
  assertOutputsCanBeNamed(study, scenarios);

  // The files count too, so that no seed comes twice when the results have been copied without their record.
  let lastNumber = Math.max(record.highestTaskNumber, max(dataset.files, ({ name }) => taskNumberIn(name)) ?? 0);
  const makeTask = (scenario: Cell, first: number, count: number): SimulationTask => {
    const number = ++lastNumber;
    const task = {
      number,
      scenario,
      first,
      count,
      seed: seedOf(number),
      output: outputNameOf(study, scenario, number),
    };
    return folder.hasResultFile(task) ? makeTask(scenario, first, count) : task;
  };
  const deleted = new Set(deletedTasks(analysis, setup));
  const kept = (entries: RecordEntry[]): RecordEntry[] => entries.filter((entry) => !deleted.has(entry));
  const done = kept(record.entries("done")).map(({ attempt, outcome }) => ({
    task: attempt.task,
    seconds: outcome?.seconds ?? null,
  }));
  const unfinished = kept(record.entries("started", "failed")).map(({ attempt }) => attempt.task);
  const waiting = unfinished.filter((task) => !underWay.includes(task));
  return { planner: new TaskPlanner({ ...setup, study, makeTask, earlier: { done, underWay, waiting } }), deleted };
}
