import { basename } from "node:path";
import type { Outcome } from "../workspace/check-study";
import { printable } from "./terminal";

/** One entry a line, which suits `grep` and `diff` as well as a parser. */
function list(entries: readonly object[]): string {
  const lines = entries.map((entry) => `    ${printable(JSON.stringify(entry))}`);
  return lines.length > 0 ? `[\n${lines.join(",\n")}\n  ]` : "[]";
}

export function jsonOutput({ analysis, problems }: Outcome, specPath: string): string {
  const located = problems.map(({ code, severity, message, file = basename(specPath), span }) => ({
    code,
    severity,
    message,
    file,
    line: span.start.line,
    column: span.start.column,
  }));
  return `{\n  "version": 1,\n  "results": ${list(analysis?.results ?? [])},\n  "problems": ${list(located)}\n}\n`;
}
