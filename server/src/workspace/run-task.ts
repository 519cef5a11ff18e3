import { setImmediate as nextTurn } from "node:timers/promises";
import type { Task } from "../analysis/task";

export const SLICE_MS = 10;

export interface RunOptions {
  signal?: AbortSignal;
  onProgress?: (done: number) => void;
}

/** Runs a task in short slices, so that other work gets its turn. Rejects once the signal is aborted. */
export async function runTask<T>(task: Task<T>, { signal, onProgress }: RunOptions = {}): Promise<T> {
  let done: number | undefined;
  for (;;) {
    signal?.throwIfAborted();
    const sliceEnd = performance.now() + SLICE_MS;
    do {
      const step = task.next();
      if (step.done) return step.value;
      done = step.value ?? done;
    } while (performance.now() < sliceEnd);
    if (done !== undefined) onProgress?.(done);
    await nextTurn();
  }
}
