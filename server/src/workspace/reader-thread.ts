// The program of the thread that `ReadAhead` starts. It answers each job with its block, or with nothing.
import { readSync } from "node:fs";
import { parentPort } from "node:worker_threads";
import { readBlock, type BlockPlan } from "../table/text/block";

export interface Job {
  descriptor: number;
  position: number;
  length: number;
  plan: BlockPlan;
  space: SharedArrayBuffer;
}

let buffer = Buffer.alloc(0);

parentPort?.on("message", ({ descriptor, position, length, plan, space }: Job) => {
  if (length > buffer.length) buffer = Buffer.allocUnsafe(length);
  parentPort?.postMessage(
    readBlock(buffer.subarray(0, readSync(descriptor, buffer, 0, length, position)), plan, space),
  );
});
parentPort?.postMessage("ready");
