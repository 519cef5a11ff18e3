import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import type { Command } from "../../../workspace/run/command";
import { IS_WINDOWS } from "../../../workspace/run/find-program";
import { startCommand } from "../../../workspace/run/start-command";
import { whyNotStartedHere } from "../../../workspace/run/start-failure";
import { allowForLateCtrlC } from "../../../workspace/run/stop-command";
import { STOP_SIGNALS } from "../../output/terminal";

/** Runs the user's command once. Gives what went wrong as a clause, if anything did. */
export async function runBatch(command: Command): Promise<string | undefined> {
  const received: NodeJS.Signals[] = [];
  let child: ChildProcess | undefined;
  const passOn = (signal: NodeJS.Signals): void => {
    received.push(signal);
    // On Windows the console has told the command too, and this would end it at once.
    if (!IS_WINDOWS) child?.kill(signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, passOn);
  try {
    // Standard output is kept for the final table.
    child = startCommand(command, { stdio: ["inherit", process.stderr.fd, "inherit"] });
    const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals | null];
    await allowForLateCtrlC();
    if (received.length > 0) return `the command was interrupted by ${received[0]}`;
    if (signal) return `the command was killed by ${signal}`;
    return code === 0 ? undefined : `the command failed with exit code ${String(code)}`;
  } catch (error) {
    return whyNotStartedHere(command.words, error);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, passOn);
  }
}
