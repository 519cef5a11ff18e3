import { resolve } from "node:path";
import { formatOfFile, type ReportOptions } from "../../protocol/report";
import type { Study } from "../../spec/study";
import { checkStudy } from "../../workspace/check-study";
import { reportOf } from "../../workspace/output/report-of";
import { saveOutput } from "../../workspace/output/save-file";
import { printable, terminalProgress } from "../output/terminal";
import { problemLine } from "../output/text";
import { specPathOf } from "../path-arguments";

export interface ReportFlags extends Partial<ReportOptions> {
  output?: string;
  force?: boolean;
}

/** Each `--measures` is a list with commas, unless it is just the name of a measure that has one. */
function measuresIn(lists: readonly string[], { measures }: Study): string[] {
  const isName = (text: string): boolean => measures.some(({ name }) => name === text);
  return lists.flatMap((list) => (isName(list) ? list : list.split(",").map((name) => name.trim())));
}

export async function report(spec: string, { output, force = false, ...given }: ReportFlags): Promise<void> {
  const format = given.format ?? (output === undefined ? "markdown" : formatOfFile(output));
  if (!format) throw new Error(`The name ${output ?? ""} does not say which format to write. Add --format.`);
  const specPath = specPathOf(spec);
  const { analysis, problems } = await checkStudy(specPath, terminalProgress);
  for (const problem of problems.filter(({ severity }) => severity !== "information")) {
    process.stderr.write(`${problemLine(problem, specPath)}\n`);
  }
  if (!analysis) throw new Error("No report was made, since the study has an error.");

  const measures = given.measures && measuresIn(given.measures, analysis.study);
  const text = await reportOf(analysis, specPath, { ...given, format, measures });
  if (output === undefined) {
    process.stdout.write(text);
    return;
  }
  const isSaved = await saveOutput(resolve(output), text, { specPath, study: analysis.study, replace: force });
  if (!isSaved) throw new Error(`${output} exists already. Choose another name, or add --force to replace it.`);
  process.stderr.write(`Wrote ${printable(output)}.\n`);
}
