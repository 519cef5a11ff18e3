import { plural } from "../../protocol/format";
import type { FileProblem } from "../dataset";
import { atRow, describePlace } from "../place";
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

/** Says that rows were left out, since the guess that they are still to come may be wrong. */
export function notYetRunProblems(parts: readonly Part[]): FileProblem[] {
  const first = parts.at(0)?.blanks.notYetRun;
  if (!first) return [];
  const rows = parts.reduce((count, part) => count + (part.blanks.notYetRun?.rows ?? 0), 0);
  const others = parts.length > 1 ? ` and at the end of ${plural(parts.length - 1, "other file")}` : "";
  const message = `${plural(rows, "row")} without results, from ${describePlace(parts[0], first.line)} on${others}: taken as not yet run, rather than as failed.`;
  return [{ code: "not-yet-run", severity: "information", message }];
}
