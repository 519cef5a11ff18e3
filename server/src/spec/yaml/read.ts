// Parses YAML into the nodes of tree.ts, within limits on size, depth and aliases.
import { Composer, isAlias, isMap, isScalar, Lexer, Parser, type CST, type Pair, type ParsedNode } from "yaml";
import { formatCount } from "../../format/numbers";
import { LIMITS } from "../../protocol/limits";
import { wholeLine, type Span } from "../../protocol/problem";
import { excerpt, type SpecProblems } from "../problems";
import { reportBackslashesInPaths } from "./path-backslashes";
import { reportUnquoted, reportYamlErrors, type YamlError } from "./syntax-errors";
import type { SpecText } from "./text";
import { isBlank, pointAt, type Scalar, type YamlEntry, type YamlNode } from "./tree";

class OverLimitError extends Error {
  constructor(
    readonly span: Span,
    message: string,
  ) {
    super(message);
  }
}

const blank = (span: Span): Scalar => ({ kind: "scalar", text: "", quoted: false, span });
const hasOpenBracket = (text: string): boolean => text.split("(").length > text.split(")").length;

/** Turns the library's nodes into ours, with aliases resolved. */
class TreeBuilder {
  readonly errors: YamlError[] = [];
  readonly #anchors = new Map<string, { node: YamlNode; characters: number }>();
  /** The length of the text that aliases have stood for so far. Nested aliases can make it grow exponentially. */
  #aliasedCharacters = 0;

  constructor(
    private readonly text: SpecText,
    private readonly problems: SpecProblems,
  ) {}

  node(parsed: ParsedNode): YamlNode {
    const aliasedBefore = this.#aliasedCharacters;
    const node = this.#convert(parsed);
    if (parsed.tag && parsed.tag !== "tag:yaml.org,2002:str") {
      this.errors.push({ span: node.span, message: "A value that starts with ! must be put in quotes." });
    }
    if (parsed.anchor) {
      const characters = 1 + parsed.range[1] - parsed.range[0] + this.#aliasedCharacters - aliasedBefore;
      this.#anchors.set(parsed.anchor, { node, characters });
    }
    return node;
  }

  #convert(parsed: ParsedNode): YamlNode {
    const span = this.text.span(parsed.range[0], parsed.range[1]);
    if (isAlias(parsed)) return this.#resolve(parsed.source, span);
    if (isScalar(parsed)) {
      const end = this.text.positionAt(parsed.range[0] + this.text.slice(span).trimEnd().length);
      const text = parsed.type?.startsWith("BLOCK") ? parsed.source.trim() : parsed.source;
      return { kind: "scalar", text, quoted: parsed.type !== "PLAIN", span: { ...span, end } };
    }
    // The library lets a block run on over the comments and blank lines that follow it.
    const endingAt = (last?: YamlNode): Span => (parsed.flow || !last ? span : { ...span, end: last.span.end });
    if (isMap(parsed)) {
      const entries = parsed.items.map((pair) => this.#entry(pair, span));
      const flow = parsed.flow ?? false;
      const distinctEntries = this.#withoutDuplicateKeys(flow ? this.#rejoinSplitValues(entries) : entries);
      return { kind: "map", flow, entries: distinctEntries, span: endingAt(entries.at(-1)?.value) };
    }
    const items = parsed.items.map((item) => this.node(item));
    return { kind: "list", items, span: endingAt(items.at(-1)) };
  }

  #resolve(name: string, span: Span): YamlNode {
    const anchored = this.#anchors.get(name);
    if (!anchored) {
      const message = `No anchor &${excerpt(name)} comes before this alias. If it is a pattern, put it in quotes.`;
      this.errors.push({ span, message });
      return blank(span);
    }
    this.#aliasedCharacters += anchored.characters;
    if (this.#aliasedCharacters > LIMITS.aliasedCharacters) {
      const maximum = formatCount(LIMITS.aliasedCharacters);
      throw new OverLimitError(
        span,
        `The aliases stand for more text than the limit of ${maximum} characters. Use fewer.`,
      );
    }
    return { ...anchored.node, span, isAlias: true };
  }

  #entry(pair: Pair<ParsedNode | null, ParsedNode | null>, mapSpan: Span): YamlEntry {
    const written = pair.key ? this.node(pair.key) : blank(mapSpan);
    if (written.kind !== "scalar") this.errors.push({ span: written.span, message: "A key must be plain text." });
    const key = written.kind === "scalar" ? written : blank(written.span);

    // A value that is added later must go after the anchor, if there is one.
    const colon = /[ \t]*:([ \t]+&[^\s,\]}]+)?/y;
    colon.lastIndex = this.text.offsetAt(key.span.end);
    const hasColon = colon.test(this.text.content);
    const value = pair.value && this.node(pair.value);
    if (value && (!isBlank(value) || value.isAlias)) return { key, value, hasColon };
    return { key, value: blank(pointAt(hasColon ? this.text.positionAt(colon.lastIndex) : key.span.end)), hasColon };
  }

  /** Rejoins values such as `10,000` and `cor(x, y)`, which YAML cuts at the comma when they stand in braces. */
  #rejoinSplitValues(entries: YamlEntry[]): YamlEntry[] {
    const joined: YamlEntry[] = [];
    for (const entry of entries) {
      const last = joined.at(-1);
      if (!last || entry.hasColon || last.value.kind !== "scalar" || last.value.quoted) {
        joined.push(entry);
        continue;
      }
      const span = { start: last.value.span.start, end: entry.key.span.end };
      const text = this.text.slice(span);
      const isShort = text.length <= LIMITS.expressionLength;
      const isCall = isShort && hasOpenBracket(last.value.text);
      if (isCall || (isShort && /^-?\d+(,\d+)+%?$/.test(text))) last.value = { ...blank(span), text };
      else joined.push(entry);
      if (isCall && !hasOpenBracket(text)) reportUnquoted(this.problems, span, text);
    }
    return joined;
  }

  #withoutDuplicateKeys(entries: YamlEntry[]): YamlEntry[] {
    const firstByKey = new Map<string, YamlEntry>();
    for (const entry of entries) {
      const { text, span } = entry.key;
      const line = firstByKey.get(text)?.key.span.start.line;
      if (line === undefined) firstByKey.set(text, entry);
      else this.problems.invalid(span, `"${excerpt(text)}" is already set on line ${line}. Remove one of the two.`);
    }
    return [...firstByKey.values()];
  }
}

/** Feeds the parser by hand, to stop at a limit before anything recurses over the tokens. */
function* tokensOf(text: SpecText): Generator<CST.Token> {
  const parser = new Parser();
  const overLimit = (message: string): OverLimitError =>
    new OverLimitError(text.span(parser.offset - 1, parser.offset), message);
  let tokens = 0;
  for (const lexeme of new Lexer().lex(text.content)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and the current scalar.
    if (parser.stack.length > LIMITS.specDepth + 2) {
      throw overLimit(
        `Lists and maps are nested deeper than the limit of ${LIMITS.specDepth}. Is a bracket left open?`,
      );
    }
    if (++tokens > LIMITS.specTokens) {
      throw overLimit(`The spec is longer than the limit of ${formatCount(LIMITS.specTokens)} YAML tokens.`);
    }
  }
  yield* parser.end();
}

function buildTree(text: SpecText, problems: SpecProblems): YamlNode | undefined {
  if (Buffer.byteLength(text.content) > LIMITS.specBytes) {
    const maximum = formatCount(LIMITS.specBytes);
    throw new OverLimitError(
      wholeLine(1),
      `The spec is larger than the limit of ${maximum} bytes. Is it a result file?`,
    );
  }
  // The failsafe schema leaves every scalar as text. The library's own check of keys takes quadratic time.
  const composer = new Composer({ schema: "failsafe", uniqueKeys: false });
  const [document, ...laterDocuments] = composer.compose(tokensOf(text), true, text.content.length);
  const errors: YamlError[] = document.errors.map(({ code, message, pos }) => ({
    code,
    message,
    span: text.span(...pos),
  }));
  for (const { range } of laterDocuments) {
    const message = "A spec is one YAML document. Move what follows to a spec of its own.";
    errors.push({ span: wholeLine(text.positionAt(range[0]).line), message });
  }
  const builder = new TreeBuilder(text, problems);
  const root = document.contents ? builder.node(document.contents) : blank(wholeLine(1));
  const reportedLines = reportBackslashesInPaths(root, text, problems);
  if (errors.length + builder.errors.length === 0) return root;
  const unexplained = errors.filter(
    ({ code, span }) => code !== "BAD_DQ_ESCAPE" || !reportedLines.has(span.start.line),
  );
  reportYamlErrors([...unexplained, ...builder.errors], text, problems);
  return undefined;
}

/** Returns the text's tree. If the text is too broken to have one, reports an error and returns undefined. */
export function readYaml(text: SpecText, problems: SpecProblems): YamlNode | undefined {
  try {
    return buildTree(text, problems);
  } catch (error) {
    if (!(error instanceof OverLimitError)) throw error;
    problems.limit(error.span, error.message);
    return undefined;
  }
}
