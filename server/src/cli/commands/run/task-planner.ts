// Decides which tasks to start. Each scenario goes batch by batch: a batch is cut into tasks as slots come free, and
// the scenario is judged again only when all of them have ended, so that quick data sets are not favoured.
import { group, max, sum } from "d3-array";
import { assumedNeed, runsPerUsable, type Analysis } from "../../../analysis";
import type { Cell } from "../../../protocol/result";
import type { Study } from "../../../spec/study";
import type { TaskLimits } from "../../../workspace/run/executor";
import { lastOf, scenarioKeyOf, type SimulationTask } from "../../../workspace/run/simulation-task";
import { BatchPlanner, type Decision, type Stop } from "./batch-planner";
import { hasTargetAcrossScenarios, scenariosToRun, type ScenarioState } from "./scenario-state";
import { MAX_UNTIMED_TASKS, spareReplicates, taskSizer, type Remainder } from "./task-size";
import { TaskTimes } from "./task-times";

export interface ScenarioProgress {
  key: string;
  levels: Cell;
  /** The last decision on it. It is absent while the tasks of an earlier run are being finished. */
  decision?: Decision;
  runs: number;
  /** The R at which it is expected to have enough, once there are results to go by. */
  need?: number;
  /** The replicates of its batch that no task has yet. */
  uncut: { first: number; count: number };
  /** Its tasks that have been made and are not done. */
  unfinished: Set<number>;
}

/** What earlier runs left. Every task that is `underWay` or `waiting` is unfinished. */
export interface EarlierTasks {
  done: readonly { task: SimulationTask; seconds: number | null }[];
  underWay: readonly SimulationTask[];
  waiting: readonly SimulationTask[];
}

export interface TaskPlannerOptions {
  study: Study;
  limits: TaskLimits;
  max?: number;
  earlier: EarlierTasks;
  /** Gives some replicates of a scenario their number, seed and file. */
  makeTask: (scenario: Cell, first: number, count: number) => SimulationTask;
}

const isStopped = ({ decision }: ScenarioProgress): boolean => decision?.kind === "stop";
const isBusy = ({ uncut, unfinished }: ScenarioProgress): boolean => uncut.count > 0 || unfinished.size > 0;

function needOf({ open, runs, lacksRows }: ScenarioState): number | undefined {
  const needs = open.map(({ result }) => Math.ceil((result.required ?? 0) * runsPerUsable(result)));
  return lacksRows && runs === 0 ? undefined : needs.reduce((most, need) => Math.max(most, need), runs);
}

export class TaskPlanner {
  private readonly progress = new Map<string, ScenarioProgress & { batches: BatchPlanner }>();
  private readonly earlierByScenario: Map<string, SimulationTask[]>;
  private readonly times = new TaskTimes();
  /** Tasks to run again. They go before any new one. */
  private waiting: SimulationTask[];
  /** The scenarios that have uncut replicates, in the order of their turns. */
  private readonly turns = new Set<ScenarioProgress>();
  private hasUnjudgedBatch = false;
  /** The R that a scenario with no results is taken to need, as of the last judgement. */
  private assumedNeed = 0;

  constructor(private readonly options: TaskPlannerOptions) {
    const { done, underWay, waiting } = options.earlier;
    const all = [...done.map(({ task }) => task), ...underWay, ...waiting];
    this.earlierByScenario = group(all, ({ scenario }) => scenarioKeyOf(scenario));
    for (const { task, seconds } of done) if (seconds !== null) this.times.add(task, seconds);
    this.waiting = [...waiting];
  }

  get scenarios(): ScenarioProgress[] {
    return [...this.progress.values()];
  }

  /** Whether a scenario has finished its batch since the last judgement, and can be judged. */
  get awaitsJudgement(): boolean {
    return this.hasUnjudgedBatch && !this.mustWaitForAll();
  }

  /** Decides on each scenario whose tasks have all ended. Returns those that it has just stopped. */
  judge(analysis: Analysis): ScenarioProgress[] {
    const scenarios = scenariosToRun(analysis).map(({ levels, state }) => ({ state, own: this.add(levels, state) }));
    // An earlier run's task is not run again once the design has dropped its scenario.
    this.waiting = this.waiting.filter((task) => this.progressOf(task));
    if (this.mustWaitForAll()) return [];
    this.hasUnjudgedBatch = false;
    this.assumedNeed = assumedNeed(analysis);
    const times = this.times.estimate();
    const idle = scenarios.filter(({ own }) => !isBusy(own) && !isStopped(own));
    for (const { own, state: stateOf } of idle) {
      const state = stateOf();
      const decision = own.batches.next(state, spareReplicates(own.key, this.options.limits, times));
      Object.assign(own, { decision, runs: state.runs, need: needOf(state) });
      if (decision.kind === "batch") this.setUncut(own, decision.first, decision.count);
    }
    return idle.map(({ own }) => own).filter(isStopped);
  }

  /** The next tasks to start, when `underWay` have started and not ended. */
  nextTasks(underWay: number, slots = this.options.limits.slots): SimulationTask[] {
    const { limits, makeTask } = this.options;
    const times = this.times.estimate();
    const free = Math.max(0, (times ? slots : Math.min(slots, MAX_UNTIMED_TASKS)) - underWay);
    const tasks = this.waiting.splice(0, free);
    const remainderOf = ({ key, uncut }: ScenarioProgress): Remainder => ({ key, count: uncut.count });
    const sizeOf = taskSizer(Array.from(this.turns, remainderOf), limits, times);
    // A Set visits again what has been put back into it.
    for (const own of this.turns) {
      if (tasks.length === free) break;
      const task = makeTask(own.levels, own.uncut.first, sizeOf(remainderOf(own)));
      own.unfinished.add(task.number);
      this.setUncut(own, lastOf(task) + 1, own.uncut.count - task.count);
      tasks.push(task);
    }
    return tasks;
  }

  finish(task: SimulationTask, seconds: number | null): void {
    if (seconds !== null) this.times.add(task, seconds);
    const own = this.progressOf(task);
    if (!own) return;
    own.unfinished.delete(task.number);
    own.runs += task.count;
    this.hasUnjudgedBatch ||= !isBusy(own);
  }

  /** Returns false if the task is no longer wanted, as its scenario has been given up. */
  retry(task: SimulationTask): boolean {
    const own = this.progressOf(task);
    const isWanted = own !== undefined && !isStopped(own);
    if (isWanted) this.waiting.push(task);
    return isWanted;
  }

  /** Starts no more of this task's scenario. Its tasks that are under way may still finish. */
  giveUp(task: SimulationTask, decision: Stop): ScenarioProgress | undefined {
    const own = this.progressOf(task);
    if (!own || isStopped(own)) return undefined;
    own.decision = decision;
    this.setUncut(own, 0, 0);
    this.waiting = this.waiting.filter((other) => this.progressOf(other) !== own);
    this.hasUnjudgedBatch = true;
    return own;
  }

  /** The time that the remaining replicates would take on one core. It is unknown until some need is known. */
  workSecondsLeft(): number | undefined {
    const times = this.times.estimate();
    if (!times || this.scenarios.every(({ need }) => need === undefined)) return undefined;
    const open = this.scenarios.filter(({ decision }) => !decision || ["batch", "ahead"].includes(decision.kind));
    return sum(open, ({ key, need = this.assumedNeed, runs, uncut }) => {
      const count = Math.max(uncut.count, Math.min(need, this.options.max ?? Infinity) - runs);
      return times.startUpSeconds + count * times.secondsPerReplicate(key);
    });
  }

  private setUncut(own: ScenarioProgress, first: number, count: number): void {
    own.uncut = { first, count };
    this.turns.delete(own);
    if (count > 0) this.turns.add(own);
  }

  private mustWaitForAll(): boolean {
    return hasTargetAcrossScenarios(this.options.study) && this.scenarios.some((own) => isBusy(own) && !isStopped(own));
  }

  private progressOf({ scenario }: SimulationTask): ScenarioProgress | undefined {
    return this.progress.get(scenarioKeyOf(scenario));
  }

  private add(levels: Cell, state: () => ScenarioState): ScenarioProgress & { batches: BatchPlanner } {
    const key = scenarioKeyOf(levels);
    const known = this.progress.get(key);
    if (known) return known;
    const { study, earlier } = this.options;
    const tasks = this.earlierByScenario.get(key) ?? [];
    const unfinished = tasks.filter((task) => earlier.waiting.includes(task) || earlier.underWay.includes(task));
    const own = {
      key,
      levels,
      runs: state().runs,
      uncut: { first: 0, count: 0 },
      unfinished: new Set(unfinished.map(({ number }) => number)),
      batches: new BatchPlanner(study, this.options.max, max(tasks, lastOf)),
    };
    this.progress.set(key, own);
    return own;
  }
}
