import { maxColumnBytesFor } from "../../readers/text/block";
import type { Block, BlockPlan } from "../../readers/text/block-types";
import { hasBundledFile, startBundledThread } from "../bundled-files";
import type { FileIdentity } from "./open-file";
import type { BlockJob } from "./reader-thread";

/**
 * The thread's program is built into `dist`. When the sources are run unbundled it is absent, and no thread is used.
 */
const THREAD_PROGRAM = "reader-thread.js";

export const BLOCK_BYTES = 1 << 19;
/** On a smaller file, starting the thread and optimising its code cost more time than the thread saves. */
const MIN_BYTES_FOR_THREAD = 128 * BLOCK_BYTES;
const MAX_BLOCKS_REQUESTED = 8;
/** The main thread reads this many blocks at most while the thread starts, so every large file is read by both. */
const MAX_BLOCKS_BEFORE_START = 64;
/** With fewer finished blocks than this in hand, the main thread would soon have to wait, and so reads one itself. */
const MIN_BLOCKS_IN_HAND = 3;

/**
 * Has a second thread parse the coming blocks of a large file. The main thread reads any block that it does not supply.
 */
export class ReadAhead {
  private readonly worker = startBundledThread(THREAD_PROGRAM, { resourceLimits: { maxYoungGenerationSizeMb: 2 } });
  private isReady = false;
  /** Resolves once the thread is ready, or has failed to start. */
  private readonly started = new Promise((resolve) => this.worker.once("message", resolve).once("exit", resolve));
  private blocksPassed = 0;
  private nextToRequest = 0;
  private requestCount = 0;
  /** The thread counts its finished blocks here, since its messages arrive only when the event loop turns. */
  private readonly finishedCount = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly requested = new Map<number, { plan: BlockPlan; block: Promise<Block | undefined> }>();
  /** These buffers are reused in turn, so a block is valid until the next is taken. Only written pages take memory. */
  private readonly sharedBuffers: (SharedArrayBuffer | undefined)[] = [];
  /** The resolvers of the pending blocks, in the order in which the thread answers. */
  private readonly resolvers: ((block?: Block) => void)[] = [];

  static isWorthIt(bytes: number): boolean {
    return bytes >= MIN_BYTES_FOR_THREAD && hasBundledFile(THREAD_PROGRAM);
  }

  constructor(private readonly file: FileIdentity) {
    this.worker.on("message", (message: Block | "ready" | undefined) => {
      if (message === "ready") this.isReady = true;
      else this.resolvers.shift()?.(message);
    });
    this.worker.on("error", () => {
      this.isReady = false;
      for (const answer of this.resolvers.splice(0)) answer();
    });
  }

  /** The lines that start and end inside block number `index`, if the thread has read them with this plan. */
  async take(index: number, plan: BlockPlan): Promise<Block | undefined> {
    if (++this.blocksPassed === MAX_BLOCKS_BEFORE_START) await this.started;
    const inHand = Atomics.load(this.finishedCount, 0) - (this.requestCount - this.requested.size);
    if (this.requested.has(index) && inHand < MIN_BLOCKS_IN_HAND) this.nextToRequest++;
    this.nextToRequest = Math.max(this.nextToRequest, index + 2);
    const blockCount = Math.floor(this.file.size / BLOCK_BYTES);
    while (this.isReady && this.requested.size < MAX_BLOCKS_REQUESTED && this.nextToRequest < blockCount)
      this.requestBlock(this.nextToRequest++, plan);
    const answer = this.requested.get(index);
    this.requested.delete(index);
    return answer?.plan.header === plan.header ? answer.block : undefined;
  }

  async end(): Promise<void> {
    await this.worker.terminate();
  }

  private requestBlock(index: number, plan: BlockPlan): void {
    const space = (this.sharedBuffers[this.requestCount++ % MAX_BLOCKS_REQUESTED] ??= new SharedArrayBuffer(
      maxColumnBytesFor(BLOCK_BYTES),
    ));
    const job: BlockJob = {
      file: this.file,
      position: index * BLOCK_BYTES,
      length: BLOCK_BYTES,
      plan,
      space,
      finishedCount: this.finishedCount,
    };
    this.requested.set(index, { plan, block: new Promise((answer) => this.resolvers.push(answer)) });
    this.worker.postMessage(job);
  }
}
