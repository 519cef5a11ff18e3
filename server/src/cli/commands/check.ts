import { checkStudy } from "../../workspace/check-study";
import { conclusionOf } from "../output/conclusion";
import { jsonOutput, type OutputOptions } from "../output/json";
import { conclude } from "../output/page";
import { printLines, terminalProgress } from "../output/terminal";
import { specPathOf } from "../path-arguments";

export async function check(spec: string, { format, all }: OutputOptions): Promise<void> {
  const specPath = specPathOf(spec);
  const outcome = await checkStudy(specPath, terminalProgress);
  const conclusion = conclusionOf(outcome);
  if (format === "text") {
    conclude(outcome, specPath, conclusion, all);
    return;
  }
  process.exitCode = conclusion.exitCode;
  printLines(jsonOutput(outcome, specPath));
}
