// Fills a task into the user's command. No shell ever reads a level: each stays within its one argument.
import type { Cell } from "../../protocol/result";
import type { Study } from "../../spec/study";
import type { SimulationTask } from "./simulation-task";

/** A program with its arguments, and the environment variables that it gets beside those of Simlens. */
export interface Command {
  words: readonly string[];
  variables: Readonly<Record<string, string>>;
}

export const TASK_PLACEHOLDERS = ["first", "count", "seed", "output"];
const JSON_NUMBER = /^-?(0|[1-9]\d{0,14})(\.\d+)?(e[-+]?\d+)?$/i;

/** Numbers and truth values are written as such, so that a script need not convert them. */
function scenarioJson(scenario: Cell): string {
  const valueOf = (level: string): string =>
    JSON_NUMBER.test(level) || /^(true|false)$/i.test(level) ? level.toLowerCase() : JSON.stringify(level);
  const members = Object.entries(scenario).map(([column, level]) => `${JSON.stringify(column)}:${valueOf(level)}`);
  return `{${members.join(",")}}`;
}

export function batchVariables({ first, count }: Pick<SimulationTask, "first" | "count">): Command["variables"] {
  return { SIMLENS_FIRST: String(first), SIMLENS_COUNT: String(count) };
}

export function commandFor([program, ...args]: readonly string[], task: SimulationTask, output: string): Command {
  const { scenario, first, count, seed } = task;
  const values = new Map(Object.entries({ ...scenario, first, count, seed, output }));
  // There is one pass, so that a level which looks like a placeholder stays as it is.
  const fill = (argument: string): string =>
    argument.replace(/\{([^{}]*)\}/g, (written, name: string) => String(values.get(name) ?? written));
  return {
    words: [program, ...args.map(fill)],
    variables: {
      ...batchVariables(task),
      SIMLENS_SEED: String(seed),
      SIMLENS_OUTPUT: output,
      SIMLENS_SCENARIO: scenarioJson(scenario),
    },
  };
}

/** Throws if the command names a scenario column that cannot be filled in. */
export function assertColumnsCanBeFilled(words: readonly string[], { scenario, design }: Study): void {
  for (const { value: column } of scenario) {
    if (!words.slice(1).some((word) => word.includes(`{${column}}`))) continue;
    const isTaskPlaceholder = TASK_PLACEHOLDERS.includes(column);
    if (design && isTaskPlaceholder) {
      throw new Error(
        `{${column}} could mean the task's ${column} or the scenario column. Read SIMLENS_${column.toUpperCase()} and SIMLENS_SCENARIO instead.`,
      );
    }
    if (!design && !isTaskPlaceholder) {
      throw new Error(`{${column}} needs a "design" in the spec. Without one, each task runs every scenario.`);
    }
  }
}
