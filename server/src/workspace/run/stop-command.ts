// Ends the user's command. POSIX has signals for that. Windows has none: its console gives Ctrl-C to every process that
// is attached to it, and all that one process can do to another is to end it at once.
import { spawnSync, type ChildProcess } from "node:child_process";
import { join } from "node:path";
import { setImmediate as nextTurn, setTimeout as delay } from "node:timers/promises";
import { IS_WINDOWS } from "./find-program";

/** On POSIX a detached process leads a group of its own. On Windows it would leave the console, and miss Ctrl-C. */
export const HAS_PROCESS_GROUPS = !IS_WINDOWS;
/** The console tells its processes of Ctrl-C one after another. This allows for that, and is a judgement. */
const CTRL_C_DELAY_MS = 100;

/** A command may exit on Ctrl-C before its parent has heard of it, and must not then pass for one that finished. */
export async function allowForLateCtrlC(): Promise<void> {
  if (!IS_WINDOWS) return;
  await delay(CTRL_C_DELAY_MS);
  // On a busy machine the timer and the signal may be due together, and timers go first.
  await nextTurn();
}

function signalGroup({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (pid) process.kill(-pid, signal);
  } catch {
    // They have all ended already.
  }
}

/** Asks a detached command, and whatever it has started, to end. On Windows only the console can ask. */
export function askToEnd(child: ChildProcess): void {
  if (HAS_PROCESS_GROUPS) signalGroup(child, "SIGTERM");
}

/** Kills a detached command and whatever it has started, as Rscript and a batch file both do. */
export function killAll(child: ChildProcess): void {
  if (HAS_PROCESS_GROUPS) signalGroup(child, "SIGKILL");
  // Once a process has ended, Windows may give its id to another.
  else if (child.pid && child.exitCode === null && child.signalCode === null) {
    const taskkill = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
    spawnSync(taskkill, ["/pid", String(child.pid), "/t", "/f"], { stdio: "ignore" });
    child.kill();
  }
}
