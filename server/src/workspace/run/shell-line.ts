// Writes a command as a line for a shell, for the user to copy or for Slurm to run.
import { shellWord } from "../../format/shell-word";
import type { Command } from "./command";
import { IS_WINDOWS } from "./find-program";

/** The line that runs a command in a POSIX shell. */
export function shellLine({ words, variables }: Command): string {
  const assignments = Object.entries(variables).map(([name, value]) => `${name}=${shellWord(value)}`);
  return [...assignments, ...words.map(shellWord)].join(" ");
}

/** PowerShell takes the curly single quotes for quotes too. */
const powerShellText = (text: string): string => `'${text.replace(/['‘’‚‛]/g, "$&$&")}'`;

export function powerShellLine({ words, variables }: Command): string {
  const assignments = Object.entries(variables).map(([name, value]) => `$env:${name}=${powerShellText(value)}; `);
  const call = words.map((word) => (/^\w[\w:.\\/-]*$/.test(word) ? word : powerShellText(word)));
  return `${assignments.join("")}& ${call.join(" ")}`;
}

/** The line that runs a command in this system's usual shell. */
export const lineToCopy = IS_WINDOWS ? powerShellLine : shellLine;
