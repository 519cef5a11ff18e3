// An exit file is one line: the exit code or signal, the times of the start and the end in seconds, and the size of the
// output or "none". It is this plain so that a shell can write it, on a compute node that has no Node.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { isNotFound } from "../errors";
import type { Launch, Outcome } from "./executor";
import { whyNotStarted } from "./start-failure";

const NO_OUTPUT = "none";
/** Stands in place of the exit code, when a node lacks the program. */
export const NO_PROGRAM = "no-program";

const sizeOf = (path: string): number | undefined => statSync(path, { throwIfNoEntry: false })?.size;

export function writeExitFile({ exitFile, output }: Launch, status: number | string, startMs: number): void {
  writeFileSync(exitFile, `${status} ${startMs / 1000} ${Date.now() / 1000} ${sizeOf(output) ?? NO_OUTPUT}\n`);
}

/** The shell's counterpart of `writeExitFile`, from its variables `status`, `start`, `end`, `output` and `exit_file`. */
export const WRITE_EXIT_FILE_IN_SHELL = `if [ -f "$output" ]; then size=$(wc -c < "$output"); else size=${NO_OUTPUT}; fi
echo $status $start $end $size > "$exit_file"`;

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if (isNotFound(error)) return "";
    throw error;
  }
}

/** How an attempt ended. It is undefined until both its exit file and all of its output can be seen from here. */
export function outcomeOf({ command, exitFile, output }: Launch): Outcome | undefined {
  const fields = /^(\S+) (\S+) (\S+) (\S+)\n$/.exec(textOf(exitFile));
  if (!fields) return undefined;
  const [, status, start, end, size] = fields;
  const seconds = Number(Math.max(0, parseFloat(end) - parseFloat(start)).toFixed(3));
  if (status === NO_PROGRAM) {
    const failure = `failed, as ${whyNotStarted(command.words[0], "the node has no such program")}`;
    return { exitCode: null, seconds, failure };
  }
  const exitCode = Number(status);
  if (Number.isNaN(exitCode)) return { exitCode: null, seconds, failure: `was killed by ${status}` };
  if (exitCode !== 0) return { exitCode, seconds, failure: `failed with exit code ${exitCode}` };
  if (size === NO_OUTPUT) {
    // The command may have written among the results itself, and another try would then repeat its rows.
    return { exitCode, seconds, failure: "did not write the file {output}, or SIMLENS_OUTPUT", isFinal: true };
  }
  return (sizeOf(output) ?? -1) >= Number(size) ? { exitCode, seconds } : undefined;
}
