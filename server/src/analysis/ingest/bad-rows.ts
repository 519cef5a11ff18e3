import { plural } from "../../protocol/format";
import type { FileProblem } from "../dataset";
import { atRow } from "../place";
import type { Part } from "./part";

const BAD_ROWS_SHOWN = 20;

/** The first bad rows at their lines, and a count of the rest. */
export function badRowProblems(parts: readonly Part[]): FileProblem[] {
  const problem = (message: string): FileProblem => ({ code: "bad-row", severity: "warning", message });
  const shown = parts
    .slice(0, BAD_ROWS_SHOWN)
    .flatMap((part) => part.faults.map(({ line, message }) => atRow(problem(message), part, line)))
    .slice(0, BAD_ROWS_SHOWN);
  const total = parts.reduce((count, part) => count + part.faultCount, 0);
  if (total === shown.length) return shown;
  const files = plural(new Set(parts.map(({ name }) => name)).size, "file");
  return [
    ...shown,
    problem(
      `${plural(total - shown.length, "more bad row")} not shown: there are ${plural(total, "bad row")} in ${files}.`,
    ),
  ];
}
