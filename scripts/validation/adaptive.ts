import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { Result } from "../../server/src/protocol/result";
import { markdownTable } from "../lib/markdown.mjs";
import { ROOT } from "../lib/root.mjs";

const SEEDS = [1, 2, 3, 4, 5];

function runExample(seed: number): (string | number)[] {
  const cwd = mkdtempSync(join(tmpdir(), "simlens-adaptive-"));
  const simlens = (command: string, ...rest: string[]): string => {
    const args = [join(ROOT, "dist/simlens.js"), command, "adaptive.study.yaml", ...rest];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
    if (status !== 0) throw new Error(`simlens ${command} exited ${status}: ${stderr}`);
    return stdout;
  };
  try {
    cpSync(join(ROOT, "examples/adaptive"), cwd, { recursive: true, filter: (path) => basename(path) !== "results" });
    simlens("run", "--", process.execPath, "simulate.mjs", String(seed));
    const [{ replicates, required, value }] = (
      JSON.parse(simlens("check", "--format", "json")) as { results: Result[] }
    ).results;
    const counts = [replicates, required ?? NaN].map((count) => count.toLocaleString("en"));
    return [seed, readdirSync(join(cwd, "results")).length, ...counts, value?.toFixed(4) ?? ""];
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Where `simlens run` stops on the adaptive example. */
export function adaptiveTable(): string {
  return markdownTable([["Seed", "Batches", "Stopped at", "R⁺ then", "Mean"], ...SEEDS.map(runExample)]);
}
