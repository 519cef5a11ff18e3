// Calls Slurm's own commands. It needs no `sacct`, which many sites lack.
import { execFile } from "node:child_process";
import { userInfo } from "node:os";
import { causeOf } from "../../errors";
import { whyNotStarted } from "../start-failure";

/** Slurm ran the command, and refused it or did not answer. The message is Slurm's own. */
export class SlurmError extends Error {}

/** One element of a job array. */
export interface SlurmJob {
  arrayId: string;
  arrayName: string;
  index: number;
  state: string;
  /** Why it is in that state, such as `Resources` for a job that waits. */
  reason: string;
  /** It is infinite when there is no limit. */
  limitSeconds: number;
}

function call(program: string, args: readonly string[], signal?: AbortSignal, input = ""): Promise<string> {
  // These variables would filter the jobs that are listed or cancelled, or make `sbatch` wait for its job.
  const variables = Object.entries(process.env).filter(([name]) => !/^(SQUEUE_|SCANCEL_|SBATCH_WAIT$)/.test(name));
  const options = { env: Object.fromEntries(variables), maxBuffer: Infinity, signal };
  return new Promise((resolve, reject) => {
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else if (error.code === "ENOENT") reject(new Error(whyNotStarted(program, "Slurm is not on the PATH")));
      else if (error.signal) reject(new SlurmError(`${program} was killed by ${error.signal}`));
      else reject(new SlurmError(stderr.trim().replace(/\s*\n\s*/g, "; ") || `${program}: ${causeOf(error)}`));
    });
    // A command that refuses its options exits without reading.
    child.stdin?.on("error", () => undefined).end(input);
  });
}

/** The most jobs that one array may have, when they are numbered from 0. */
export async function maxArraySize(signal: AbortSignal): Promise<number> {
  // Some sites keep their configuration from users. An array that is too large is then refused, and halved.
  const configuration = await call("scontrol", ["show", "config"], signal).catch(() => "");
  const setting = (name: string): number =>
    Number(new RegExp(`\\b${name}\\s*=\\s*(\\d+)`).exec(configuration)?.[1] ?? Infinity);
  // An array is taken whole or not at all, so one that nearly fills the controller might never find room.
  return Math.min(setting("MaxArraySize"), setting("max_array_tasks"), Math.ceil(setting("MaxJobCount") / 2));
}

export interface JobArray {
  name: string;
  size: number;
  script: string;
  /** The file for Slurm's own messages, such as that of a time limit. */
  log: string;
}

/** The pattern for `--output` that gives this path. A backslash anywhere in a pattern turns off its `%` symbols. */
function filePatternOf(path: string): string {
  return path.includes("\\") ? path.replaceAll("\\", "\\\\") : path.replaceAll("%", "%%");
}

/** The site's options come first, so that they cannot undo those that Simlens relies on. */
export async function submit(array: JobArray, siteOptions: readonly string[], signal: AbortSignal): Promise<void> {
  const own = [
    // This one can be spared, so it stands where a site's option that lacks its value would take it for one.
    "--open-mode=append",
    `--output=${filePatternOf(array.log)}`,
    `--job-name=${array.name}`,
    `--array=0-${array.size - 1}`,
    // Otherwise sbatch obeys a line that starts with #PBS or #BSUB, even within a quoted level.
    "--ignore-pbs",
  ];
  await call("sbatch", [...siteOptions, ...own], signal, array.script);
}

/** Reads `[days-][hours:]minutes:seconds`, as `squeue` writes a time. */
function secondsOf(time: string): number {
  const [, days = "0", hours = "0", minutes, seconds] = (/^(?:(\d+)-)?(?:(\d+):)?(\d+):(\d+)$/.exec(time) ?? []) as (
    string | undefined
  )[];
  return ((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds) || Infinity;
}

/** The user's jobs in the arrays with these names. Slurm lists a job for some minutes after it has ended. */
export async function listJobs(arrayNames: readonly string[], signal?: AbortSignal): Promise<SlurmJob[]> {
  const filters = [`--user=${process.getuid?.() ?? userInfo().username}`, `--name=${arrayNames.join(",")}`];
  const layout = ["--noheader", "--array", "--format=%F %j %K %T %l %r"];
  const listing = await call("squeue", ["--all", "--states=all", ...filters, ...layout], signal);
  return [...listing.matchAll(/^(\d+) (\S+) (\d+) (\S+) (\S+) (.*)$/gm)].map(
    ([, arrayId, arrayName, index, state, limit, reason]) => ({
      arrayId,
      arrayName,
      index: Number(index),
      state,
      reason,
      limitSeconds: secondsOf(limit),
    }),
  );
}

export async function cancel(arrayIds: readonly string[]): Promise<void> {
  if (arrayIds.length > 0) await call("scancel", ["--quiet", ...arrayIds]);
}
