import { namesIn } from "../../spec/expression/syntax";
import type { Located, Source } from "../../spec/study";
import { quotedList } from "../../protocol/suggest";
import { levelOfText } from "../../table/values";
import { Mismatch, NAME_READINGS, type Header } from "./header";
import { roleSources, type Layout, type Placeholder } from "./layout";

/** What the placeholders stand for in one group of a wide file's columns. A long file has one lane, with none. */
export type Lane = Partial<Record<Placeholder, string>>;

const PLACEHOLDER = /\{(method|estimand)\}/;

export function fillIn(pattern: string, lane: Lane): string {
  return pattern.replace(new RegExp(PLACEHOLDER, "g"), (whole, name: Placeholder) => lane[name] ?? whole);
}

/** Every way in which a name fits a pattern: `b_{method}_{estimand}` fits `b_mi_t_x` in two. */
function fits(pattern: string, name: string, lane: Lane = {}): Lane[] {
  const found = PLACEHOLDER.exec(pattern);
  const literal = NAME_READINGS[2](pattern.slice(0, found?.index) + ".").slice(0, -1);
  if (!name.toLowerCase().startsWith(literal)) return [];
  const rest = name.slice(literal.length);
  if (!found) return rest === "" ? [lane] : [];
  const placeholder = found[1] as Placeholder;
  return Array.from({ length: rest.length }, (_, i) => rest.slice(0, i + 1))
    .filter((level) => (lane[placeholder] ?? level) === level)
    .flatMap((level) =>
      fits(pattern.slice(found.index + found[0].length), rest.slice(level.length), { ...lane, [placeholder]: level }),
    );
}

/** The source's own text if any column fits it, and else the patterns among the names in its expression. */
function patternsOf({ text, span, expression }: Source, columns: string[]): Located<string>[] {
  const isColumn = !expression || columns.some((column) => fits(text, column).length > 0);
  return (isColumn ? [text] : namesIn(expression))
    .filter((name) => PLACEHOLDER.test(name))
    .map((value) => ({ value, span }));
}

function listedLevels({ study }: Layout, placeholder: Placeholder): Located<string>[] | undefined {
  return placeholder === "estimand"
    ? study.estimands
    : study.methods?.map(({ value, span }) => ({ value: value[0], span }));
}

const sameLevel = (a: string, b: string): boolean => levelOfText(a).label === levelOfText(b).label;

/** In the order of the columns. A listed level keeps the spec's spelling, unless only a number's form differs. */
function candidateLanes(layout: Layout, patterns: Located<string>[], columns: string[]): Lane[] {
  return layout.wide.reduce<Lane[]>(
    (lanes, placeholder) => {
      const pattern = patterns.find(({ value }) => value.includes(`{${placeholder}}`))?.value ?? "";
      const found = [
        ...new Set(columns.flatMap((column) => fits(pattern, column).map((lane) => lane[placeholder] ?? ""))),
      ];
      const listed = listedLevels(layout, placeholder)?.map(
        ({ value }) => found.find((level) => sameLevel(level, value)) ?? value,
      );
      return lanes.flatMap((lane) => (listed ?? found).map((level) => ({ ...lane, [placeholder]: level })));
    },
    [{}],
  );
}

function refuseAmbiguity(lanes: Lane[], patterns: Located<string>[], layout: Layout): void {
  for (const { value, span } of patterns.filter(({ value }) =>
    layout.wide.every((name) => value.includes(`{${name}}`)),
  )) {
    const columns = lanes.map((lane) => fillIn(value, lane)).sort();
    const twice = columns.find((column, i) => column === columns[i + 1]);
    if (twice === undefined) continue;
    const message = `The column "${twice}" fits "${value}" in more than one way. List the levels under "methods" or "estimands".`;
    throw new Mismatch({ code: "invalid-spec", severity: "error", message, span });
  }
}

/** The levels for which every pattern finds its column. */
export function findLanes(layout: Layout, header: Header): Lane[] {
  const { study, wide } = layout;
  if (wide.length === 0) return [{}];
  const shared = [...study.replicate, ...study.scenario, ...study.method].map(({ value }) => value);
  const taken = new Set(
    [...shared, study.estimand?.value ?? "", ...roleSources(study).map(({ text }) => text), ""].map(NAME_READINGS[2]),
  );
  const columns = header.names.map(NAME_READINGS[1]).filter((name) => !taken.has(name.toLowerCase()));
  const patterns = roleSources(study).flatMap((source) => patternsOf(source, columns));

  const lacking = (lane: Lane): Located<string> | undefined =>
    patterns.find(({ value }) => !header.has(fillIn(value, lane)));
  const candidates = candidateLanes(layout, patterns, columns);
  const lanes = candidates.filter((lane) => !lacking(lane));

  const unfound = candidates.find(
    (lane) =>
      lanes.length === 0 ||
      wide.some((name) => listedLevels(layout, name) && lanes.every((other) => other[name] !== lane[name])),
  );
  const fault = unfound && lacking(unfound);
  if (fault) throw header.lacks(fillIn(fault.value, unfound), fault.span, false);
  if (lanes.length === 0) {
    const { value, span } =
      patterns.find((pattern) => columns.every((column) => fits(pattern.value, column).length === 0)) ?? patterns[0];
    const message = `No column of ${header.fileName} fits "${value}". Its columns are ${quotedList(header.names)}.`;
    throw new Mismatch({ code: "unknown-column", severity: "error", message, span });
  }
  refuseAmbiguity(lanes, patterns, layout);
  return lanes;
}
