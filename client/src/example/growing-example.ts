import { appendFileSync, mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { HEADER, replicates, RESULTS_FILE, SPEC } from "./trial";

const FIRST_BATCH = 200;
const BATCH = 20;
/** Enough to meet every target of the example. */
const IN_ALL = 3000;
const PAUSE_MS = 500;

/** The example in a new folder of its own, with results that grow until they are enough. */
export class GrowingExample {
  readonly specPath: string;
  private readonly resultsPath: string;
  private readonly replicates = replicates();
  private written = 0;
  private timer?: NodeJS.Timeout;

  constructor(parent: string) {
    const folder = mkdtempSync(join(parent, "simlens-example-"));
    this.specPath = join(folder, "trial.study.yaml");
    this.resultsPath = join(folder, RESULTS_FILE);
    writeFileSync(this.resultsPath, HEADER + this.take(FIRST_BATCH));
    writeFileSync(this.specPath, SPEC);
    this.timer = setInterval(() => this.grow(), PAUSE_MS);
  }

  get isGrowing(): boolean {
    return this.timer !== undefined;
  }

  dispose(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private take(count: number): string {
    this.written += count;
    return Array.from({ length: count }, () => this.replicates.next().value).join("");
  }

  private grow(): void {
    try {
      appendFileSync(this.resultsPath, this.take(BATCH));
      if (this.written >= IN_ALL) this.dispose();
    } catch {
      // The folder has been deleted or the disk is full. The study itself shows that it has stopped.
      this.dispose();
    }
  }
}
