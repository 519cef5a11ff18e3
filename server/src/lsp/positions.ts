// Simlens counts lines and columns from 1, and LSP from 0.
import type { Position, Range, TextEdit } from "vscode-languageserver";
import type { TextChange } from "../protocol/messages";
import type { Span } from "../protocol/problem";

const positionOf = ({ line, column }: Span["start"]): Position => ({ line: line - 1, character: column - 1 });

export function rangeOf({ start, end }: Span): Range {
  return { start: positionOf(start), end: positionOf(end) };
}

export function textEditOf({ span, text }: TextChange): TextEdit {
  return { range: rangeOf(span), newText: text };
}
