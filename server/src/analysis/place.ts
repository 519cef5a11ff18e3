import { formatCount } from "../protocol/format";
import { wholeLine } from "../protocol/problem";
import type { FileProblem, SourceFile } from "./dataset";

type Place = Pick<SourceFile, "name" | "hasLines">;

/** "line 12 of job-1.csv", or for a binary file "row 12 of job-1.rds". */
export function describePlace({ name, hasLines }: Place, line: number): string {
  return `${hasLines ? "line" : "row"} ${formatCount(line)} of ${name}`;
}

/** Puts a problem on its row. Where an editor could not show the row, the problem stays in the spec and names it. */
export function atRow(problem: FileProblem, file: Place, line: number): FileProblem {
  if (file.hasLines) return { ...problem, file: file.name, span: wholeLine(line) };
  return { ...problem, message: `In ${line === 0 ? file.name : describePlace(file, line)}: ${problem.message}` };
}
