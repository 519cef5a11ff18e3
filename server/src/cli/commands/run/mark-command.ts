// Finds where the user's command begins when no `--` says so, as when PowerShell has dropped it on the way to npm's shim.
import type { Command, Option } from "commander";

/** As for commander, neither a lone dash nor a negative number is an option. */
const isOption = (word: string): boolean => /^-./.test(word) && !/^-(\d+|\d*\.\d+)(e[+-]?\d+)?$/.test(word);

/**
 * Puts `--` before the program if it has an option that Simlens does not know. All that follows is then the program's.
 * Otherwise the options of Simlens may stand anywhere. The note says who got an option that either could have meant.
 */
export function markCommand(args: string[], run: Command): { args: string[]; note?: string } {
  if (args[0] !== run.name()) return { args };
  const options = [...run.createHelp().visibleOptions(run), ...(run.parent?.options ?? [])];
  const optionOf = (word: string): Option | undefined =>
    options.find(({ short, long }) => word === short || word.split("=")[0] === long);

  /** The places of the spec, the program and its plain arguments. */
  const operands: number[] = [];
  let sharedOption: string | undefined;
  let hasForeignOption = false;
  for (let i = 1; i < args.length && args[i] !== "--"; i++) {
    const option = optionOf(args[i]);
    if (!isOption(args[i])) operands.push(i);
    else if (operands.length < 2) {
      if (!option) return { args };
    } else if (option) sharedOption ??= option.long;
    else hasForeignOption = true;
    if (option?.required && !args[i].includes("=")) i++;
  }

  const advice = hasForeignOption
    ? "goes to your command. To give it to Simlens, put it before the command."
    : "is taken by Simlens. To give it to your command, put '--', with the quotes in PowerShell, before the command.";
  return {
    args: hasForeignOption ? args.toSpliced(operands[1], 0, "--") : args,
    note: sharedOption && `Note: ${sharedOption} ${advice}`,
  };
}
