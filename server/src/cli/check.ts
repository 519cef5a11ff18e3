import { resolve } from "node:path";
import { checkStudy } from "../workspace/check-study";
import { jsonOutput, type Format } from "./json-output";
import { terminalProgress } from "./terminal";
import { conclude } from "./text-output";
import { verdictOn } from "./verdict";

export async function check(spec: string, format: Format): Promise<void> {
  const specPath = resolve(spec);
  const outcome = await checkStudy(specPath, terminalProgress);
  const verdict = verdictOn(outcome);
  if (format === "text") {
    conclude(outcome, specPath, verdict);
    return;
  }
  process.exitCode = verdict.exitCode;
  process.stdout.write(jsonOutput(outcome, specPath));
}
