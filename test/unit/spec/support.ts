import { expect } from "vitest";
import type { TextChange } from "../../../server/src/protocol/messages";
import { parseSpec } from "../../../server/src/spec/parse";
import { SpecText } from "../../../server/src/spec/yaml/text";

export const RESULTS = "results: r.csv\n";
export const BASE = `${RESULTS}columns: { method: m, scenario: n, estimate: b, se: se }\ntruth: 0.5\n`;

export function studyOf(text: string) {
  const { study, problems } = parseSpec(text, "a.study.yaml");
  expect(problems).toEqual([]);
  return study!;
}

/** Each problem, with the text that it underlines as `at`. */
export function problemsOf(text: string) {
  return parseSpec(text, "a.study.yaml").problems.map((p) => ({ ...p, at: new SpecText(text).slice(p.span) }));
}

export function applied(text: string, edits: TextChange[]) {
  const bom = text.startsWith("\uFEFF") ? 1 : 0;
  const offset = (position) => new SpecText(text).offsetAt(position) + bom;
  return edits.reduceRight(
    (s, edit) => s.slice(0, offset(edit.span.start)) + edit.text + s.slice(offset(edit.span.end)),
    text,
  );
}

/** The text after every fix that its problems offer. */
export function fixed(text: string) {
  const changes = problemsOf(text).map(({ fix }) => fix?.change);
  return applied(
    text,
    changes.filter((change) => change?.kind === "replace"),
  );
}
