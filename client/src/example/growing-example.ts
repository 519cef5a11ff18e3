import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { HEADER, RESULTS_FILE, simulateReplicates, SPEC } from "./trial";

const INITIAL_REPLICATES = 200;
const REPLICATES_PER_APPEND = 20;
/** This many replicates meet every target of the example. */
const TOTAL_REPLICATES = 3000;
const APPEND_INTERVAL_MS = 500;

/** Makes `simlens-example` in `parent`, with a number after it if that name is taken. */
function makeNewFolder(parent: string): string {
  for (let number = 1; ; number++) {
    const folder = join(parent, number === 1 ? "simlens-example" : `simlens-example-${number}`);
    try {
      mkdirSync(folder);
      return folder;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
}

/** Writes the example study to a new folder, and appends results until they are enough. */
export class GrowingExample {
  readonly specPath: string;
  private readonly resultsPath: string;
  private readonly replicates = simulateReplicates();
  private replicatesWritten = 0;
  private timer?: NodeJS.Timeout;

  constructor(parent: string) {
    const folder = makeNewFolder(parent);
    this.specPath = join(folder, "trial.study.yaml");
    this.resultsPath = join(folder, RESULTS_FILE);
    writeFileSync(this.resultsPath, HEADER + this.nextRows(INITIAL_REPLICATES));
    writeFileSync(this.specPath, SPEC);
    this.timer = setInterval(() => this.grow(), APPEND_INTERVAL_MS);
  }

  get isGrowing(): boolean {
    return this.timer !== undefined;
  }

  dispose(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private nextRows(count: number): string {
    this.replicatesWritten += count;
    return Array.from({ length: count }, () => this.replicates.next().value).join("");
  }

  private grow(): void {
    try {
      appendFileSync(this.resultsPath, this.nextRows(REPLICATES_PER_APPEND));
      if (this.replicatesWritten >= TOTAL_REPLICATES) this.dispose();
    } catch {
      // The folder has been deleted or the disk is full. The study itself shows that it has stopped.
      this.dispose();
    }
  }
}
