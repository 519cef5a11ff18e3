// Times whole commands, side by side.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "../lib/root.mjs";
import { atMost, ENVIRONMENT, median, PROGRAM, type Figure } from "./timing";

interface Cost {
  seconds: number;
  mebibytes: number;
}

/** The whole process, by GNU time. Of `simlens check`, the status 1 only means "not enough". */
export function costOf(
  command: string[],
  isExpected = (status: number | null) => status === 0 || (status === 1 && command.includes(PROGRAM)),
): Cost {
  const start = performance.now();
  const run = spawnSync("/usr/bin/time", ["--format=%M", ...command], {
    env: ENVIRONMENT,
    encoding: "utf8",
    stdio: ["ignore", "ignore", "pipe"],
  });
  const seconds = (performance.now() - start) / 1000;
  if (!isExpected(run.status)) {
    throw new Error(`${command.join(" ")} failed. It needs GNU time, R and data.table. ${run.stderr ?? ""}`);
  }
  return { seconds, mebibytes: Number(run.stderr.trim().split("\n").at(-1)) / 1024 };
}

/** The commands take turns, so that a slow spell of the machine falls on all of them. */
export function sideBySide(runs: number, ...commands: string[][]): Cost[] {
  const rounds = Array.from({ length: runs + 1 }, () => commands.map((command) => costOf(command))).slice(1);
  const middle = (i: number, field: keyof Cost): number => median(rounds.map((round) => round[i][field]));
  return commands.map((_, i) => ({ seconds: middle(i, "seconds"), mebibytes: middle(i, "mebibytes") }));
}

export const check = (spec: string): string[] => [process.execPath, PROGRAM, "check", spec];
export const dataTable = (file: string): string[] => ["Rscript", join(ROOT, "scripts/bench/baseline.R"), file];

export function ratio(what: string, own: Cost, other: Cost, aim: number): Figure {
  const figure = atMost(what, own.seconds / other.seconds, aim, " ×");
  return {
    ...figure,
    measured: `${own.seconds.toFixed(2)} s against ${other.seconds.toFixed(2)} s: ${figure.measured}`,
  };
}
