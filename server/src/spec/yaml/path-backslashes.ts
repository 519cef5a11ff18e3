// Finds Windows paths in double quotes, where YAML reads the `\n` of "results\new.csv" as a line break.
import { excerpt, type SpecProblems } from "../problems";
import type { SpecText } from "./text";
import { entryOf, type YamlNode } from "./tree";

/** The keys that hold a path, or a list of them. */
const PATH_KEYS = [["results"], ["design"], ["script", "file"]];

/** Matches each escape, and captures it unless it could be meant in a path, as programs that write YAML use them. */
const ESCAPE = /\\(?:[\\/" \r\n]|x[2-9a-fA-F][\da-fA-F]|u[\da-fA-F]{4}|U[\da-fA-F]{8})|(\\.)/gu;

function valuesAt(node: YamlNode | undefined, [key, ...deeper]: readonly (string | undefined)[]): YamlNode[] {
  if (!node) return [];
  if (key === undefined) return node.kind === "list" ? node.items : [node];
  return node.kind === "map" ? valuesAt(entryOf(node, key)?.value, deeper) : [];
}

/** Reports each such path with a fix, and returns the lines that they start on. */
export function reportBackslashesInPaths(root: YamlNode, text: SpecText, problems: SpecProblems): Set<number> {
  const lines = new Set<number>();
  for (const { span } of PATH_KEYS.flatMap((keys) => valuesAt(root, keys))) {
    const written = text.slice(span);
    const escape = written.startsWith('"') && [...written.matchAll(ESCAPE)].find((match) => match.at(1))?.[0];
    if (!escape) continue;
    // The two backslashes that begin a network path stay two slashes.
    const mended = written.replace(/^"\\{2,}/, '"//').replace(/\\+/g, "/");
    problems.invalid(
      span,
      `In double quotes YAML reads ${escape} as an escape, and not as part of the path. Use forward slashes: ${excerpt(mended)}`,
      { title: "Use forward slashes", change: { kind: "replace", span, text: mended } },
    );
    lines.add(span.start.line);
  }
  return lines;
}
