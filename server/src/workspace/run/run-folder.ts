// The files of the attempts, in the folder beside the spec, and the move of a task's output to the results.
import { appendFileSync, existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { runFolderOf } from "../discovery/find-study-files";
import { commandFor } from "./command";
import type { Launch } from "./executor";
import { move, removeIfFree } from "./held-files";
import { lineToCopy } from "./shell-line";
import { taskName, type Attempt, type SimulationTask } from "./simulation-task";

export class RunFolder {
  readonly logs: string;
  /** This folder is hidden, so that no wildcard of any study reaches an unfinished output. */
  readonly unfinished: string;

  constructor(
    private readonly specPath: string,
    private readonly words: readonly string[],
  ) {
    this.logs = join(runFolderOf(specPath), "logs");
    this.unfinished = join(runFolderOf(specPath), ".unfinished");
  }

  launchOf({ task, number }: Attempt): Launch {
    const name = `${taskName(task.number)}-try-${number}`;
    // The name ends as the result file's does, since Stata and numpy add an ending to one that lacks theirs.
    const output = join(this.unfinished, `${name}-${basename(task.output)}`);
    return {
      name,
      command: commandFor(this.words, task, output),
      output,
      log: join(this.logs, `${taskName(task.number)}.log`),
      exitFile: join(this.unfinished, `${name}.exit`),
    };
  }

  /** Starts the attempt's part of the log with the line that would run it again. */
  prepare(launch: Launch): void {
    for (const folder of [this.logs, this.unfinished]) mkdirSync(folder, { recursive: true });
    // What an earlier run left under these names must go, or it could pass for this attempt's.
    for (const path of [launch.exitFile, launch.output]) rmSync(path, { force: true, recursive: true });
    appendFileSync(launch.log, `$ ${lineToCopy(launch.command)}\n`);
  }

  hasResultFile({ output }: Pick<SimulationTask, "output">): boolean {
    return existsSync(this.resultPathOf(output));
  }

  /** Gives a successful attempt's output its name among the results. It never replaces a file. */
  publish(attempt: Attempt): void {
    const { task } = attempt;
    if (this.hasResultFile(task)) throw new Error(`${task.output} has appeared, and a task was to have that name`);
    const path = this.resultPathOf(task.output);
    mkdirSync(dirname(path), { recursive: true });
    move(this.launchOf(attempt).output, path);
  }

  removeFilesOf({ output, exitFile }: Launch): void {
    for (const path of [exitFile, output]) removeIfFree(path);
  }

  unfinishedNames(): string[] {
    return existsSync(this.unfinished) ? readdirSync(this.unfinished) : [];
  }

  /** Removes what killed attempts left behind. Nothing may be under way. */
  clearUnfinished(): void {
    for (const name of this.unfinishedNames()) removeIfFree(join(this.unfinished, name));
  }

  private resultPathOf(output: string): string {
    return resolve(dirname(this.specPath), output);
  }
}
