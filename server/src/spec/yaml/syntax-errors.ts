// Rewords the YAML library's errors as advice to the spec's author, with a fix where the cause is plain.
import type { ErrorCode } from "yaml";
import type { Span } from "../../protocol/problem";
import { excerpt, type SpecProblems } from "../problems";
import type { SpecText } from "./text";

/** A syntax error, or valid YAML that a spec may not use, such as a tag. Only the library's errors have a `code`. */
export interface YamlError {
  code?: ErrorCode;
  message: string;
  span: Span;
}

const ADVICE: Partial<Record<ErrorCode, string>> = {
  BAD_DQ_ESCAPE: "In double quotes a backslash starts an escape. Use single quotes.",
  BLOCK_AS_IMPLICIT_KEY:
    'A key cannot start here. Line it up with the keys beside it, and put a value that holds ": " in quotes.',
  MULTILINE_IMPLICIT_KEY: 'Expected "key: value" here, with a space after the colon.',
};

/** A longer line was not typed by hand, and the patterns below could be slow on it. */
const MAX_LINE_CHARACTERS = 500;

/** Captures the value of `key: value` or `- value`, without a comment. */
const BLOCK_VALUE = /^\s*(?:-\s+|[^\s:#{[][^:#]*:\s+)(\S.*?)(?:\s+#.*|\s*)$/d;
/**
 * Matches a start that YAML misreads: a placeholder, glob, negation, backtick, separator, or quotation with more after
 * it.
 */
const SPECIAL_START = /^(\{\w+\}|\*(?![\w-]+$)|[!`@%,]|"[^"]*"\s*[^\s,}\]]|'[^']*'\s*[^\s,}\]'])/;
/**
 * Matches a plain value in brackets, with any placeholders. Quoted text and comments match too, so as to be skipped.
 */
const FLOW_VALUE = /"[^"]*"|'[^']*'|\s#.*|(?<=[:,[]\s*)(?!\s)(?:\{\w+\}|[^,:[\]{}"'#])+/g;

export function reportUnquoted(problems: SpecProblems, span: Span, text: string): void {
  const quoted = /["\\]/.test(text) ? `'${text.replaceAll("'", "''")}'` : `"${text}"`;
  const special = /^[*!`@%"']|[{,]/.exec(text)?.[0] ?? text[0];
  problems.invalid(
    span,
    `YAML gives ${special} a meaning of its own here. Put the value in quotes: ${excerpt(quoted)}`,
    {
      title: "Put the value in quotes",
      change: { kind: "replace", span, text: quoted },
    },
  );
}

/** Finds the values in a line that would be valid in quotes, each with its index in the line. */
function unquotedValues(line: string): [number, string][] {
  if (line.length > MAX_LINE_CHARACTERS) return [];
  const block = BLOCK_VALUE.exec(line);
  if (block?.indices?.[1] && SPECIAL_START.test(block[1])) return [[block.indices[1][0], block[1]]];
  if (block && !/^[[{]|,$/.test(block[1])) return [];
  return [...line.matchAll(FLOW_VALUE)]
    .filter(([value]) => !/^["'\s]/.test(value) && (SPECIAL_START.test(value) || /\{\w+\}/.test(value)))
    .map((match) => [match.index, match[0].trimEnd()]);
}

/** Reports a tab or missing quotes on the error's line, with a fix. Returns whether it found either. */
function reportKnownCause(error: YamlError, text: SpecText, problems: SpecProblems): boolean {
  const { line } = error.span.start;
  const content = text.line(line);
  const spanInLine = (index: number, { length }: string): Span => ({
    start: { line, column: index + 1 },
    end: { line, column: index + length + 1 },
  });

  const indent = /^[ \t]*/.exec(content)?.[0] ?? "";
  if (indent.includes("\t")) {
    const span = spanInLine(0, indent);
    problems.invalid(span, "YAML does not allow tabs for indentation. Use spaces.", {
      title: "Indent with spaces",
      change: { kind: "replace", span, text: indent.replaceAll("\t", "  ") },
    });
    return true;
  }
  const values = unquotedValues(content);
  for (const [index, value] of values) reportUnquoted(problems, spanInLine(index, value), value);
  return values.length > 0;
}

/** One mistake causes many errors, so a line is reported once, and after the first line only if its cause is known. */
export function reportYamlErrors(errors: readonly YamlError[], text: SpecText, problems: SpecProblems): void {
  const seenLines = new Set<number>();
  for (const error of errors.toSorted((a, b) => a.span.start.line - b.span.start.line)) {
    if (seenLines.has(error.span.start.line)) continue;
    seenLines.add(error.span.start.line);
    if (reportKnownCause(error, text, problems) || seenLines.size > 1) continue;
    const { code, message, span } = error;
    problems.invalid(span, code ? (ADVICE[code] ?? `This is not valid YAML. ${message.slice(0, 200)}.`) : message);
  }
}
