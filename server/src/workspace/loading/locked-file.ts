import { setTimeout as sleep } from "node:timers/promises";
import { mayBeLocked } from "../errors";

/** A save, a virus scan or a cloud drive's upload has usually let go of a file within this time. */
const MAX_WAIT_MS = 5000;
const RETRY_MS = 50;

/** Waits for other programs to unlock files. One wait is shared by all the files of a reading, however many. */
export class LockWait {
  private endsAt?: number;

  constructor(private readonly signal?: AbortSignal) {}

  /** Tries `read` until the file is not locked. When the wait is over, it throws the system's error. */
  async retry<T>(read: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await read();
      } catch (error) {
        if (!mayBeLocked(error) || Date.now() >= (this.endsAt ??= Date.now() + MAX_WAIT_MS)) throw error;
      }
      await sleep(RETRY_MS);
      this.signal?.throwIfAborted();
    }
  }
}
