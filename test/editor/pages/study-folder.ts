import { appendFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** A temporary workspace with one spec, whose results grow on demand. */
export class StudyFolder {
  private readonly scratch = mkdtempSync(join(tmpdir(), "simlens-study-"));
  private readonly generator = xoroshiro128plus(20);
  private replicates = 0;
  private file = "";
  readonly path = join(this.scratch, "study");

  constructor(
    specName: string,
    spec: string,
    private readonly header: string,
  ) {
    mkdirSync(this.path);
    writeFileSync(join(this.path, specName), spec);
    this.addFile("results.csv");
  }

  /** Seeded, between 0 and 1. */
  uniform(): number {
    return uniformFloat64(this.generator);
  }

  /** Another result file, with the same columns. */
  addFile(name: string) {
    this.file = join(this.path, name);
    writeFileSync(this.file, `${this.header}\n`);
  }

  /** Appends to the newest file. `rowsOf` gets each new replicate's number, counting from 1. */
  append(count: number, rowsOf: (replicate: number) => (string | number)[][]) {
    const rows = Array.from({ length: count }, () => rowsOf(++this.replicates)).flat();
    appendFileSync(this.file, rows.map((row) => `${row.join(",")}\n`).join(""));
  }

  remove() {
    rmSync(this.scratch, { recursive: true, force: true });
  }
}
