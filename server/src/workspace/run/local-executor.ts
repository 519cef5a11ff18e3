import { spawn, type ChildProcess } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { simlensCommand } from "../bundled-files";
import { SUPERVISOR_COMMAND, type Ending, type Executor, type Launch, type TaskLimits } from "./executor";
import { outcomeOf } from "./exit-file";
import { HAS_PROCESS_GROUPS } from "./stop-command";
import type { SupervisorMessage } from "./supervisor";

/** These bounds on a task's time are judgements. */
const MIN_TASK_SECONDS = 1;
const MAX_TASK_SECONDS = 120;

/** Runs attempts on this machine, through a supervising process. */
export class LocalExecutor implements Executor {
  readonly limits: TaskLimits;
  private readonly underWay = new Map<string, Launch>();
  private readonly endings: Ending[] = [];
  private readonly changes = new EventEmitter();
  private supervisor?: ChildProcess;
  private error?: Error;

  constructor(slots = 1) {
    this.limits = { slots, minSeconds: MIN_TASK_SECONDS, maxSeconds: MAX_TASK_SECONDS };
  }

  /** An earlier run's supervisor has ended its tasks. */
  adopt(): Promise<Launch[]> {
    return Promise.resolve([]);
  }

  start(launches: readonly Launch[]): void {
    for (const launch of launches) {
      this.underWay.set(launch.name, launch);
      (this.supervisor ??= this.startSupervisor()).send(launch);
    }
  }

  async nextEndings(signal: AbortSignal): Promise<Ending[]> {
    if (this.endings.length === 0 && !this.error) await once(this.changes, "change", { signal }).catch(() => undefined);
    if (this.error && !signal.aborted) throw this.error;
    return this.endings.splice(0);
  }

  async stop(): Promise<void> {
    const { supervisor } = this;
    if (supervisor?.exitCode !== null || supervisor.signalCode !== null) return;
    const exit = once(supervisor, "exit");
    if (supervisor.connected) supervisor.disconnect();
    await exit;
  }

  private startSupervisor(): ChildProcess {
    const { program, args, env } = simlensCommand(SUPERVISOR_COMMAND);
    // On POSIX it is detached, so that Ctrl-C reaches Simlens alone, which then knows why its tasks end.
    return spawn(program, args, { env, stdio: ["ignore", "ignore", "ignore", "ipc"], detached: HAS_PROCESS_GROUPS })
      .on("message", (message: SupervisorMessage) => this.receive(message))
      .on("error", ({ message }) => this.receive({ error: message }))
      .on("exit", () => this.receive({ error: "the process that starts the tasks was killed" }));
  }

  private receive(message: SupervisorMessage): void {
    if ("error" in message) this.error ??= new Error(message.error);
    else {
      const launch = this.underWay.get(message.ended);
      this.underWay.delete(message.ended);
      const outcome = (launch && outcomeOf(launch)) ?? { exitCode: null, seconds: null, failure: "lost its output" };
      this.endings.push({ name: message.ended, outcome });
    }
    this.changes.emit("change");
  }
}
