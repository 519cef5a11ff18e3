import { join } from "node:path";
import { ROOT } from "../lib/root.mjs";

/** One line of the benchmark's table. */
export interface Figure {
  what: string;
  measured: string;
  aim: string;
  met: boolean;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

export async function millisecondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function medianOf(runs: number, measure: (run: number) => number | Promise<number>): Promise<number> {
  const values: number[] = [];
  for (let run = 0; run < runs; run++) values.push(await measure(run));
  return median(values);
}

export function atMost(what: string, value: number, aim: number, unit: string): Figure {
  return {
    what,
    measured: `${Number(value.toPrecision(value < 10 ? 2 : 3))}${unit}`,
    aim: `at most ${aim}${unit}`,
    met: value <= aim,
  };
}

export const PROGRAM = join(ROOT, "dist/simlens.js");

/** With extra certificates named, Node spends 0.1 s on them before it runs anything. Simlens never needs one. */
export const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
