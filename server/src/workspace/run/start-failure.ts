// Words why a program did not start, with the likeliest remedy.
import { existsSync } from "node:fs";
import { causeOf, codeOf, isNotFound } from "../errors";
import { findProgram, hasFolder, IS_WINDOWS } from "./find-program";

/** Tells a whole command in one argument, such as "Rscript R/sim.R", from a path that has a space in it. */
function holdsArguments(program: string): boolean {
  const [first, ...rest] = program.split(/\s/);
  if (rest.length === 0) return false;
  return findProgram(first) !== undefined || !(hasFolder(program) || /\.(exe|bat|cmd)$/i.test(program));
}

/** Why a program did not start, as a clause. */
export function whyNotStarted(program: string, cause: string, hint?: string): string {
  const remedy = holdsArguments(program) ? "no shell is used, so give each word as an argument of its own" : hint;
  return `"${program}" cannot be started: ${cause}${remedy ? ` (${remedy})` : ""}`;
}

function hintForMissing(words: readonly string[]): string {
  const [program] = words;
  const whole = words.map((_, i) => words.slice(0, i + 1).join(" ")).find((joined) => findProgram(joined));
  if (whole !== undefined && whole !== program) return `put quotes round a path that has a space: "${whole}"`;
  if (existsSync(program) && (IS_WINDOWS || whole !== undefined))
    return "if it is a script, put the program that runs it first, as in Rscript simulate.R";
  return hasFolder(program) ? "check its path" : "it is not on the PATH, so give its full path";
}

/** Why a command did not start on this machine, as a clause. */
export function whyNotStartedHere(words: readonly string[], error: unknown): string {
  // Windows gives these codes for a file that is no program, and for a batch file that was not found.
  const isNoProgram = ["UNKNOWN", "EFTYPE", "EINVAL"].includes(codeOf(error));
  if (!isNoProgram && !isNotFound(error)) return whyNotStarted(words[0], causeOf(error));
  return whyNotStarted(words[0], "there is no such program", hintForMissing(words));
}
