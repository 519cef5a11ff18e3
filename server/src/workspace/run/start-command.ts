// Starts the user's command on this machine, with each of its words kept as text.
import crossSpawn from "cross-spawn";
import { spawn, type ChildProcess, type SpawnOptions } from "node:child_process";
import type { Command } from "./command";
import { findProgram, IS_WINDOWS } from "./find-program";

/**
 * The shell of a batch file may take `%` for a variable and a line break for the end of the command, and `%~1` does
 * not give a `"` back as it was.
 */
const UNSAFE_FOR_BATCH_FILE = /["%\r\n]/;

function assertSafeForBatchFile(words: readonly string[]): void {
  const unsafe = words.find((word) => UNSAFE_FOR_BATCH_FILE.test(word));
  if (unsafe === undefined) return;
  throw new Error(
    `a batch file cannot safely be given %, " or a line break, as in ${JSON.stringify(unsafe)}. Run the program itself, or have it read SIMLENS_SCENARIO and SIMLENS_OUTPUT`,
  );
}

/** A failure to start is either thrown, or is the child's "error" event. */
export function startCommand({ words: [program, ...args], variables }: Command, options: SpawnOptions): ChildProcess {
  const withVariables = { ...options, env: { ...process.env, ...variables } };
  // Only a batch file goes through cross-spawn, which would open any other file in the program that Windows has for it.
  const file = IS_WINDOWS ? findProgram(program) : undefined;
  if (file === undefined || !/\.(bat|cmd)$/i.test(file)) return spawn(program, args, withVariables);
  assertSafeForBatchFile([file, ...args]);
  return crossSpawn(file, args, withVariables);
}
