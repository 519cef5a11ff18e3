import { resolve } from "node:path";
import { checkStudy } from "../workspace/check-study";
import { jsonOutput } from "./json-output";
import { terminalProgress } from "./terminal";
import { textOutput } from "./text-output";
import { verdictOn } from "./verdict";

export async function check(spec: string, format: "text" | "json"): Promise<void> {
  const specPath = resolve(spec);
  const outcome = await checkStudy(specPath, terminalProgress);
  // Not `process.exit`, which would cut short what a pipe has not yet taken.
  process.exitCode = verdictOn(outcome).exitCode;
  process.stdout.write((format === "json" ? jsonOutput : textOutput)(outcome, specPath));
}
