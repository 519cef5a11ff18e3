// The process that starts a run's tasks on this machine. It outlives a Simlens that is killed, just long enough to note
// the tasks that had finished and to end the others. On Windows the system ends it, and its tasks, with Simlens.
import type { ChildProcess } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { causeOf } from "../errors";
import type { Launch } from "./executor";
import { writeExitFile } from "./exit-file";
import { startCommand } from "./start-command";
import { whyNotStartedHere } from "./start-failure";
import { allowForLateCtrlC, askToEnd, HAS_PROCESS_GROUPS, killAll } from "./stop-command";

export type SupervisorMessage = { ended: string } | { error: string };

/** A task has this long to tidy up before it is killed. */
const GRACE_MS = 2000;

export function supervise(): void {
  const running = new Set<ChildProcess>();
  let isStopping = false;
  const tell = (message: SupervisorMessage): void => void process.send?.(message, undefined, {}, () => undefined);

  const noteExit = async (launch: Launch, status: number | string, startMs: number): Promise<void> => {
    await allowForLateCtrlC();
    // A task that was told to stop may exit with 0, though it has written only a part of its rows.
    if (isStopping) return;
    writeExitFile(launch, status, startMs);
    tell({ ended: launch.name });
  };

  const start = (launch: Launch): void => {
    const log = openSync(launch.log, "a");
    const startMs = Date.now();
    const tellNotStarted = (error: unknown): void => tell({ error: whyNotStartedHere(launch.command.words, error) });
    try {
      const child = startCommand(launch.command, { stdio: ["ignore", log, log], detached: HAS_PROCESS_GROUPS });
      running.add(child);
      child.on("error", tellNotStarted).on("exit", (code, signal) => {
        running.delete(child);
        if (code !== 0 || isStopping) killAll(child);
        void noteExit(launch, signal ?? code ?? 1, startMs);
      });
    } catch (error) {
      tellNotStarted(error);
    } finally {
      closeSync(log);
    }
  };

  const stop = (): void => {
    isStopping = true;
    if (process.connected) process.disconnect();
    running.forEach(askToEnd);
    setTimeout(() => running.forEach(killAll), GRACE_MS).unref();
  };

  process.on("message", (launch: Launch) => isStopping || start(launch));
  // Tasks that have just exited are noted first.
  process.on("disconnect", () => setImmediate(stop));
  process.on("SIGINT", stop).on("SIGTERM", stop);
  process.on("uncaughtException", (error) => tell({ error: causeOf(error) }));
}
