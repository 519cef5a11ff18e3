// Matches file names against the segments of a `results` pattern: wildcards, `{a,b}` choices and `{name}` placeholders.

/** The text that each `{name}` placeholder matched. */
export type Captures = ReadonlyMap<string, string>;

/** A placeholder, a set of characters, a run of stars, or any one character. */
const TOKEN = /\{([A-Za-z_.\u0080-\uffff][^{},*?[\]]*)\}|\[([!^]?)([^\]]+)\]|\*+|[^]/g;
const LIMITED_PLACEHOLDER = /^([^:]+):(.+)$/s;
const INNERMOST_CHOICE = /\{((?:[^{}]|\{[^{},]*\})*,(?:[^{}]|\{[^{},]*\})*)\}/;
const MAX_EXPANSIONS = 1000;

/** A wildcard passes over hidden files, editors' and writers' temporary files, and specs, unless it asks for them. */
const SKIPPED_NAMES = [
  /^\./,
  /^~\$/,
  /^#.*#$/,
  /~$/,
  /\.(tmp|swp|part|crdownload)$/i,
  /\.study\.ya?ml$/i,
  /^(desktop\.ini|Thumbs\.db)$/i,
];

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

export function hasWildcard(segment: string): boolean {
  return /[*?[{]/.test(segment);
}

/** Every pattern that the `{a,b}` choices expand to, or undefined when there are too many. */
export function expandChoices(pattern: string): string[] | undefined {
  const expanded = new Set<string>();
  const pending = [pattern];
  for (const text of pending) {
    if (pending.length > 2 * MAX_EXPANSIONS) return undefined;
    const choice = INNERMOST_CHOICE.exec(text);
    if (!choice) expanded.add(text);
    else {
      const [before, after] = [text.slice(0, choice.index), text.slice(choice.index + choice[0].length)];
      for (const option of choice[1].split(",")) pending.push(before + option + after);
    }
  }
  return [...expanded];
}

/**
 * The regular expression for a character set. `[1]` also matches the text "[1]", which file managers put into names.
 */
function characterSetSource(token: string, negated: boolean, members: string): string {
  const set = `[${negated ? "^" : ""}${escaped(members)}]`;
  try {
    return `(?:${escaped(token)}|${new RegExp(set, "u").source})`;
  } catch {
    return escaped(token);
  }
}

/**
 * Matches names against one segment of a pattern whose choices are spelt out, and gives the captures so far.
 * A placeholder takes as little as it can, and one that occurs twice stands for the same text both times. One
 * that is written `{name:a|b}` stands only for `a` or `b`. With `anyCase` neither letter case nor the encoding of
 * accents matters, and such a placeholder gives its level as the pattern spells it.
 */
export function segmentMatcher(
  segment: string,
  known: Captures,
  { anyCase = false } = {},
): (name: string) => Captures | undefined {
  const names: string[] = [];
  const listedLevels: string[][] = [];
  const placeholderSource = (placeholder: string): string => {
    const [, name = placeholder, levels] = (LIMITED_PLACEHOLDER.exec(placeholder) ?? []) as (string | undefined)[];
    const level = known.get(name);
    if (level !== undefined) return escaped(level);
    if (names.includes(name)) return `(?:\\${names.indexOf(name) + 1})`;
    names.push(name);
    listedLevels.push(levels?.split("|") ?? []);
    return `(${levels?.split("|").map(escaped).join("|") ?? ".*?"})`;
  };
  const source = segment.replace(TOKEN, (token, placeholder?: string, negation?: string, members?: string) => {
    if (placeholder !== undefined) return placeholderSource(placeholder);
    if (members !== undefined) return characterSetSource(token, negation !== "", members);
    if (token.startsWith("*")) return ".*";
    return token === "?" ? "." : escaped(token);
  });
  const pattern = anyCase ? new RegExp(`^${source.normalize()}$`, "isu") : new RegExp(`^${source}$`, "su");
  const skippedNames = SKIPPED_NAMES.filter((rule) => !rule.test(segment));
  const levelOf = (text: string, index: number): string =>
    (anyCase ? listedLevels[index].find((level) => level.toLowerCase() === text.toLowerCase()) : undefined) ?? text;

  return (name) => {
    const match = pattern.exec(anyCase ? name.normalize() : name);
    if (!match || skippedNames.some((rule) => rule.test(name))) return undefined;
    return names.length === 0
      ? known
      : new Map([...known, ...names.map((key, i) => [key, levelOf(match[i + 1], i)] as const)]);
  };
}

/** The names of the `{name}` placeholders in `results` patterns or a `read.object` path. */
export function placeholdersIn(...patterns: readonly string[]): string[] {
  return [
    ...new Set(
      patterns.flatMap((text) => Array.from(text.matchAll(/\{([^{},:]+)(?::[^{},]*)?\}/g), ([, name]) => name)),
    ),
  ];
}

/** A part of a segment that can stand for more than one text. */
export interface Wildcard {
  placeholder?: string;
  /** A text that it matches. It is absent for `*` and `{name}`, which match any. */
  example?: string;
}

/** Makes a name from a segment whose choices are spelt out. */
export function fillWildcards(segment: string, fill: (wildcard: Wildcard) => string): string {
  return segment.replace(TOKEN, (token, placeholder?: string, _negation?: string, members?: string) => {
    if (placeholder !== undefined) {
      const [, name = placeholder, levels] = (LIMITED_PLACEHOLDER.exec(placeholder) ?? []) as (string | undefined)[];
      return fill({ placeholder: name, example: levels?.split("|")[0] });
    }
    if (members !== undefined) return fill({ example: members[0] });
    if (token.startsWith("*")) return fill({});
    return token === "?" ? fill({ example: "0" }) : token;
  });
}
