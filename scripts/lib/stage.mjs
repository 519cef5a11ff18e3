import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Runs a packaging script's work in a temporary folder, and prints a failure as its message alone. */
export async function withStage(work) {
  const stage = mkdtempSync(join(tmpdir(), "simlens-package-"));
  try {
    await work(stage);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}
