/**
 * Runs a task on request: at once when idle, never two at a time, and with a rest after each run. Requests that come
 * meanwhile share one further run, so the last change is always shown.
 */
export class Throttle {
  private busy = false;
  private requested = false;
  private disposed = false;
  private rest?: NodeJS.Timeout;

  /** The task deals with its own errors. */
  constructor(
    private readonly task: () => void | Promise<void>,
    private readonly restMilliseconds: number,
  ) {}

  request(): void {
    if (this.disposed) return;
    this.requested = true;
    if (!this.busy) void this.run();
  }

  dispose(): void {
    this.disposed = true;
    clearTimeout(this.rest);
  }

  private async run(): Promise<void> {
    this.busy = true;
    this.requested = false;
    try {
      await this.task();
    } finally {
      if (!this.disposed) this.rest = setTimeout(() => this.wake(), this.restMilliseconds);
    }
  }

  private wake(): void {
    this.busy = false;
    if (this.requested) void this.run();
  }
}
