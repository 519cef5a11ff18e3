// The program of the thread that `ReadAhead` starts. It answers each job with its block, or with nothing.
import { parentPort } from "node:worker_threads";
import { BlockReader } from "../../readers/text/block";
import type { BlockPlan } from "../../readers/text/block-types";
import { reopeningReader, type FileIdentity } from "./open-file";

export interface BlockJob {
  file: FileIdentity;
  position: number;
  length: number;
  plan: BlockPlan;
  space: SharedArrayBuffer;
  finishedCount: Int32Array;
}

let current: { key: string; reader: BlockReader } | undefined;

parentPort?.on("message", ({ file, position, length, plan, space, finishedCount }: BlockJob) => {
  const key = JSON.stringify(plan);
  if (current?.key !== key || current.reader.hasTooManyLevels) current = { key, reader: new BlockReader(plan) };
  // If the file has been replaced or locked, this throws and ends the thread, and the main thread finds out why.
  parentPort?.postMessage(current.reader.read(reopeningReader(file)(position, length), space));
  Atomics.add(finishedCount, 0, 1);
});
parentPort?.postMessage("ready");
