/** Work that ends sooner than this is not worth a word. */
export const PATIENCE_MS = 400;

export interface Progress {
  /** From 0 to 1. */
  report(done: number): void;
  end(): void;
}

/** Starts to follow a piece of work, such as "Reading results". */
export type Tracker = (activity: string) => Progress;

export async function tracked<T>(progress: Progress, work: (report: (done: number) => void) => Promise<T>): Promise<T> {
  try {
    return await work((done) => progress.report(done));
  } finally {
    progress.end();
  }
}
