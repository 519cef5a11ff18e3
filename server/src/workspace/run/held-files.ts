// Moves and removes a task's files. Windows can do neither while a program holds one open, as a virus scanner does with
// a new file, and as a process does that has outlived its run.
import { copyFileSync, renameSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { codeOf, mayBeLocked } from "../errors";

const WAIT_MS = 10_000;
const PAUSE_MS = 50;

/** It blocks, so that the steps of settling an attempt keep their order. */
function renameWhenFree(from: string, to: string): void {
  for (
    const endMs = performance.now() + WAIT_MS;
    ;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS)
  ) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!mayBeLocked(error)) throw error;
      if (performance.now() < endMs) continue;
      const message = `${basename(from)} cannot be moved to ${to}. Close any program that has it open, check that the folder can be written to, and run the same command again.`;
      throw new Error(message, { cause: error });
    }
  }
}

/** The file appears whole or not at all, even on another drive: wildcards pass over a name that ends in `.part`. */
export function move(from: string, to: string): void {
  try {
    renameWhenFree(from, to);
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw error;
    copyFileSync(from, `${to}.part`);
    renameWhenFree(`${to}.part`, to);
  }
}

/** Removes a file that is no longer needed. One that is held is left for the end of a later run. */
export function removeIfFree(path: string): void {
  try {
    rmSync(path, { force: true, recursive: true });
  } catch (error) {
    if (!mayBeLocked(error)) throw error;
  }
}
