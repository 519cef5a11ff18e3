import { basename } from "node:path";
import { notBegunIn } from "../../analysis";
import type { CheckOutcome } from "../../workspace/check-study";
import { printable } from "./terminal";

export type Format = "text" | "json";

export interface OutputOptions {
  format: Format;
  /** Keeps a long page whole on a terminal. */
  all?: boolean;
}

const jsonOf = (value: unknown): string => printable(JSON.stringify(value));

/** Each item of an array has a line of its own, which suits `grep` and `diff` as well as a parser. */
export function* jsonLines(fields: object): Generator<string> {
  const entries: [string, unknown][] = Object.entries({ version: 1, ...fields });
  yield "{";
  for (const [i, [name, value]] of entries.entries()) {
    const comma = i < entries.length - 1 ? "," : "";
    if (!Array.isArray(value) || value.length === 0) {
      yield `  "${name}": ${jsonOf(value)}${comma}`;
      continue;
    }
    yield `  "${name}": [`;
    for (let item = 0; item < value.length; item++)
      yield `    ${jsonOf(value[item])}${item < value.length - 1 ? "," : ""}`;
    yield `  ]${comma}`;
  }
  yield "}";
}

/** The results, the problems and the scenarios that have not begun, as JSON. `extraFields` adds fields, or replaces them. */
export function jsonOutput(
  { analysis, problems }: CheckOutcome,
  specPath: string,
  extraFields: object = {},
): Iterable<string> {
  const located = problems.map(({ code, severity, message, file = basename(specPath), span }) => ({
    code,
    severity,
    message,
    file,
    line: span.start.line,
    column: span.start.column,
  }));
  const notBegun = analysis ? notBegunIn(analysis.declared) : [];
  return jsonLines({ results: analysis?.results ?? [], problems: located, notBegun, ...extraFields });
}
