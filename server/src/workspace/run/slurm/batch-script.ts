import { shellWord } from "../../../format/shell-word";
import type { Launch } from "../executor";
import { NO_PROGRAM, WRITE_EXIT_FILE_IN_SHELL } from "../exit-file";
import { shellLine } from "../shell-line";

function caseOf({ command, output, log, exitFile }: Launch, index: number): string {
  // With `exec`, the program cannot be taken for a word of the shell's own, such as `time` or `exit`.
  const line = shellLine({ ...command, words: ["exec", ...command.words] });
  const text = `${index})
  program=${shellWord(command.words[0])} output=${shellWord(output)} log=${shellWord(log)} exit_file=${shellWord(exitFile)}
  simulate() { set -a; ${line}; } ;;`;
  // sbatch refuses a script with a Windows line break. One can only be within quotes here, so it is parted by two more.
  return text.replaceAll("\r\n", "\r''\n");
}

/**
 * The script of a job array whose indices are those of `launches`. It holds every command itself, since Slurm carries
 * the script to the node and a file on a network drive might not be there yet.
 */
export function batchScriptOf(launches: readonly Launch[]): string {
  return `#!/bin/sh
case $SLURM_ARRAY_TASK_ID in
${launches.map(caseOf).join("\n")}
esac

# A requeued job starts from the top. It may have finished before, or have left half a file.
[ -s "$exit_file" ] && exit 0
rm -f "$output"

start=$(date +%s.%N)
(simulate) < /dev/null >> "$log" 2>&1
exit_code=$?
end=$(date +%s.%N)
status=$exit_code
[ $exit_code -eq 127 ] && ! command -v "$program" > /dev/null && status=${NO_PROGRAM}

# When Slurm ends a job it may signal the command first, which may even exit with 0 and leave half a file. This shell
# then ends in the pause, and reports nothing.
sleep 2
${WRITE_EXIT_FILE_IN_SHELL}
exit $exit_code
`;
}
