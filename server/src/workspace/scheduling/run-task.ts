import { setImmediate as nextTurn } from "node:timers/promises";
import type { Task } from "../../task/task";
import { HeapGuard } from "./heap-guard";

/** How long work may run before it yields to the event loop. */
export const SLICE_MS = 10;

/** Yields for several turns of the event loop, since an LSP request takes that many to be read, queued and answered. */
export async function yieldToEventLoop(): Promise<void> {
  for (let turn = 0; turn < 5; turn++) await nextTurn();
}

export interface RunOptions {
  signal?: AbortSignal;
  onProgress?: (done: number) => void;
}

/** Runs a task in short slices, so that other work gets its turn. Rejects once the signal is aborted. */
export async function runTask<T>(task: Task<T>, { signal, onProgress }: RunOptions = {}): Promise<T> {
  let done: number | undefined;
  const heap = new HeapGuard();
  for (;;) {
    signal?.throwIfAborted();
    heap.before();
    const sliceEnd = performance.now() + SLICE_MS;
    do {
      const step = task.next();
      if (step.done) return step.value;
      done = step.value ?? done;
    } while (performance.now() < sliceEnd);
    heap.after();
    if (done !== undefined) onProgress?.(done);
    await yieldToEventLoop();
  }
}
