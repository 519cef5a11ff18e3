import type { Language } from "./languages";
import { LITERAL } from "./literal";
import { mask } from "./mask";

/** A place where the variable is given a value. */
export interface Assignment {
  /** Offsets of the literal, or else of whatever stands in its place. */
  start: number;
  end: number;
  isLiteral: boolean;
  /** Whether it is outside every block, function and condition, as far as its line and the brackets show. */
  isOutermost: boolean;
}

type Value = Omit<Assignment, "isOutermost">;

const CONDITION = /\b(?:if|else|for|while|function|then)\b|&&|\|\|/i;
/** The other targets of `a <- b <- 1000`. */
const CHAIN = String.raw`(?:[\p{L}_.][\p{L}\d_.]*[ \t]*(?:<<?-|=(?!=))\s*)*`;
const CAST = String.raw`(?:as\.integer|int|Int(?:32|64)?)\([ \t]*`;
/** Scripts have no longer lines, and data pasted into one must not make each match cost its length. */
const LONGEST_LINE = 500;

function namePattern(variable: string): string {
  const escaped = variable.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  return String.raw`(?<![\p{L}\d_.$@])${escaped}(?![\p{L}\d_.$@])`;
}

const lineBefore = (code: string, offset: number): string =>
  code
    .slice(Math.max(0, offset - LONGEST_LINE), offset)
    .split(/[\r\n]/)
    .pop() ?? "";

/** Reads the value that begins at an offset. A number counts only if the statement ends with it. */
function valueReader(code: string, { endsAtComma, quotesNumbers }: Language): (offset: number) => Value {
  const [quote, comma] = [quotesNumbers ? '"?' : "", endsAtComma ? "," : ""];
  const ending = String.raw`[ \t]*(?:[;})${comma}]|(?:end|else)\b|$(?!\s*[-+*/?]))`;
  const number = String.raw`(?:${CAST}(${LITERAL})[ \t]*\)|${quote}(${LITERAL})${quote})`;
  const pattern = new RegExp(String.raw`\s*${CHAIN}(?:${number}${ending}|([^;\r\n]{0,${LONGEST_LINE}}))`, "dmuy");
  return (offset) => {
    pattern.lastIndex = offset;
    const indices = pattern.exec(code)?.indices;
    const literal = indices?.at(1) ?? indices?.at(2);
    const [start, end] = literal ?? indices?.at(3) ?? [offset, offset];
    return { start, end: start + code.slice(start, end).trimEnd().length, isLiteral: literal !== undefined };
  };
}

/** The value before the arrow at an offset. */
function valueBefore(code: string, arrow: number): Value {
  const statement = lineBefore(code, arrow).split(/[;{]/).pop()?.trimStart() ?? "";
  const [start, value] = [arrow - statement.length, statement.trimEnd()];
  const continues = /[-+*/^%>]$/.test(code.slice(Math.max(0, start - LONGEST_LINE), start).trimEnd());
  return { start, end: start + value.length, isLiteral: !continues && new RegExp(`^${LITERAL}$`).test(value) };
}

/** Every assignment to a variable, in order. */
export function assignmentsIn(text: string, language: Language, variable: string): Assignment[] {
  const code = mask(text, language);
  const name = namePattern(variable);
  const forms = {
    opening: ["[([{]"],
    closing: [String.raw`[)\]}]`],
    assignment: language.assignments(name),
    statement: language.statements(name),
    rightwards: language.assignsRightwards ? [String.raw`->>?\s*${name}(?!\[)`] : [],
  };
  const source = Object.entries(forms).flatMap(([form, own]) => (own.length ? `(?<${form}>${own.join("|")})` : []));
  const valueAt = valueReader(code, language);

  const brackets: string[] = [];
  const found: Assignment[] = [];
  for (const match of code.matchAll(new RegExp(source.join("|"), language.ignoresCase ? "gimu" : "gmu"))) {
    const { index, groups = {}, 0: written } = match;
    if (groups.opening) brackets.push(written);
    else if (groups.closing) brackets.pop();
    else if (!groups.statement || (brackets.at(-1) ?? "{") === "{") {
      const line = lineBefore(code, index);
      const isIndented = /^\s/.test(text.charAt(index - line.length));
      found.push({
        ...(groups.rightwards ? valueBefore(code, index) : valueAt(index + written.length)),
        isOutermost: brackets.length === 0 && !isIndented && !CONDITION.test(line),
      });
    }
  }
  return found;
}
