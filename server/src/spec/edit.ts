// Turns changes such as "set this measure's target" into edits of a spec's text.
import { sort } from "d3-array";
import { shapeSettings } from "../format/read-line";
import { refusal, type Answer, type TextChange } from "../protocol/messages";
import type { Position, SpecChange } from "../protocol/problem";
import { designEdit } from "./edit-design";
import { figureEdit } from "./edit-figure";
import { roleEdits } from "./edit-role";
import { parseSpec } from "./parse";
import { asFlowScalar } from "./partial/quoting";
import { excerpt } from "./problems";
import { parseTarget } from "./target";
import { EditError, invalidSpecError, YamlEditor } from "./yaml/editor";
import { entryOf, inBraces, inline, isNull, type YamlEntry } from "./yaml/tree";

const comparePositions = (a: Position, b: Position): number => a.line - b.line || a.column - b.column;

/** Maps a measure's name to the key to set in that measure, and the text to set it to. */
type MeasureSettings = Map<string, { key: "target" | "mce" | "pairs"; text: string }>;

/** A key, and its value in YAML. */
type Pair = readonly [key: string, value: string];

const asPair = ([key, value]: Pair): string => `${key}: ${value}`;

/** Makes the changes that set a key of the spec. */
class SpecEditor extends YamlEditor {
  get listsMeasures(): boolean {
    return entryOf(this.root, "measures") !== undefined;
  }

  setReplicates(replicates: number): TextChange {
    if (!Number.isSafeInteger(replicates) || replicates < 1) {
      throw new EditError(`${replicates} is not a number of replicates that can be planned.`);
    }
    return this.set(this.root, "replicates", String(replicates), this.#entryBeforeMeasures);
  }

  setDefaultMce(method: string): TextChange {
    return this.set(this.root, "mce", method, this.#entryBeforeMeasures);
  }

  /** Sets keys in a top-level map. A map that the spec lacks is added after `results`. */
  setUnder(key: "read" | "columns" | "bootstrap", pairs: readonly Pair[]): TextChange[] {
    if (pairs.length === 0) return [];
    const entry = entryOf(this.root, key);
    if (entry) return this.#setInValue(entry, pairs);
    return [this.insert(this.root, `${key}: ${inBraces(pairs.map(asPair))}`, entryOf(this.root, "results"))];
  }

  setFactor({ role, columns, object }: Extract<SpecChange, { kind: "factor" }>): TextChange[] {
    const names = columns.map(asFlowScalar);
    const value = names.length === 1 ? names[0] : `[${names.join(", ")}]`;
    return [...this.setUnder("read", shapeSettings({ object })), ...this.setUnder("columns", [[role, value]])];
  }

  setInMeasures(settings: MeasureSettings): TextChange[] {
    const measures = entryOf(this.root, "measures")?.value;
    if (!measures) return [this.#writeOutDefaults(settings)];
    return [...settings].flatMap(([name, { key: setting, text }]) => {
      const entry = measures.kind === "map" ? entryOf(measures, name) : undefined;
      if (!entry) throw noSuchMeasureError(name);
      return this.#setInValue(entry, [[setting, text]]);
    });
  }

  /** Sets keys in the map that is an entry's value. */
  #setInValue(entry: YamlEntry, pairs: readonly Pair[]): TextChange[] {
    const { key, value } = entry;
    if (value.kind !== "map" && !isNull(value)) throw invalidSpecError(key.span.start.line);
    if (value.kind === "map" && !value.isAlias && value.entries.length > 0) {
      // A new key may go just where a blank value is filled in, and must then come after that value.
      const ordered = sort(pairs, ([name]) => entryOf(value, name) === undefined);
      return ordered.map(([name, text]) => this.set(value, name, text));
    }
    // An alias's anchor belongs to another entry, so this one gets a copy.
    const kept = (value.kind === "map" ? value.entries : [])
      .filter((other) => !pairs.some(([name]) => name === other.key.text))
      .map((other): Pair => [inline(other.key), inline(other.value)]);
    return [this.replaceValue(entry, inBraces([...kept, ...pairs].map(asPair)))];
  }

  /** The entry that a new top-level key goes after. */
  get #entryBeforeMeasures(): YamlEntry | undefined {
    const { entries } = this.root;
    const measures = entries.findIndex(({ key }) => key.text === "measures");
    return entries.at(measures > 0 ? measures - 1 : -1);
  }

  /** Adds a `measures` key. That key turns the default measures off, so each of them is written out under it. */
  #writeOutDefaults(settings: MeasureSettings): TextChange {
    const { study, problems } = parseSpec(this.original, "");
    if (!study) throw invalidSpecError(problems[0].span.start.line);
    const unknown = [...settings.keys()].find((name) => !study.measures.some((measure) => measure.name === name));
    if (unknown !== undefined) throw noSuchMeasureError(unknown);

    const { flow, entries } = this.root;
    const lines = study.measures.map(({ name, target }) => {
      const setting = settings.get(name);
      const written = { ...(target && { target: target.text }), ...(setting && { [setting.key]: setting.text }) };
      const pairs = Object.entries(written).map(asPair);
      return pairs.length > 0 ? `${name}: ${inBraces(pairs)}` : `${name}:${flow ? " {}" : ""}`;
    });
    if (flow) return this.insert(this.root, `measures: ${inBraces(lines)}`);
    const nested = entries.map(({ value }) => value).find((value) => value.kind === "map" && !value.flow);
    const indent = nested?.kind === "map" ? this.indentOf(nested) : `${this.indentOf(this.root)}  `;
    return this.insert(this.root, ["measures:", ...lines].join(this.lineEnd + indent));
  }
}

function noSuchMeasureError(name: string): EditError {
  return new EditError(`The spec has no measure "${excerpt(name)}".`);
}

function checkedTarget(text: string): string {
  const target = parseTarget(text);
  if (!target.ok) throw new EditError(target.message);
  return target.value.text;
}

/** Sorts the edits and joins those that touch, since editors differ on which of two at one location comes first. */
function mergeAdjacent(edits: readonly TextChange[]): TextChange[] {
  const result: TextChange[] = [];
  for (const edit of edits.toSorted((a, b) => comparePositions(a.span.start, b.span.start))) {
    const last = result.at(-1);
    const gap = last ? comparePositions(edit.span.start, last.span.end) : 1;
    if (gap < 0) throw new EditError("Two of the changes are to the same text. Make them one at a time.");
    if (!last || gap > 0) result.push(edit);
    else result[result.length - 1] = { span: { ...last.span, end: edit.span.end }, text: last.text + edit.text };
  }
  return result;
}

function toEdits(text: string, changes: readonly SpecChange[]): TextChange[] {
  const replacements: TextChange[] = [];
  const settings: MeasureSettings = new Map();
  const topLevelEditors = new Map<SpecChange["kind"], (editor: SpecEditor) => TextChange | TextChange[]>();
  for (const change of changes) {
    if (change.kind === "replace") replacements.push({ span: change.span, text: change.text });
    else if (change.kind === "role") replacements.push(...roleEdits(text, change));
    else if (change.kind === "design") replacements.push(designEdit(text, change));
    else if (change.kind === "figure") replacements.push(figureEdit(text, change));
    else if (change.kind === "replicates")
      topLevelEditors.set(change.kind, (editor) => editor.setReplicates(change.replicates));
    else if (change.kind === "read")
      topLevelEditors.set(change.kind, (editor) => editor.setUnder("read", shapeSettings(change.settings)));
    else if (change.kind === "factor") topLevelEditors.set(change.kind, (editor) => editor.setFactor(change));
    else if (change.kind === "resamples")
      topLevelEditors.set(change.kind, (editor) =>
        editor.setUnder("bootstrap", [["resamples", String(change.resamples)]]),
      );
    else if (change.kind === "pairs") settings.set(change.measure, { key: "pairs", text: change.pairs });
    else if (change.kind === "target")
      settings.set(change.measure, { key: "target", text: checkedTarget(change.target) });
    else if (change.measure === undefined)
      topLevelEditors.set(change.kind, (editor) => editor.setDefaultMce(change.method));
    else settings.set(change.measure, { key: "mce", text: change.method });
  }
  // Replacements alone are made without parsing the spec, since they may be the fix for its broken YAML.
  if (settings.size === 0 && topLevelEditors.size === 0) return replacements;

  const editor = new SpecEditor(text);
  const topLevelEdits = [...topLevelEditors.values()].flatMap((edit) => edit(editor));
  const measureEdits = settings.size === 0 ? [] : editor.setInMeasures(settings);
  // At one location, a measure's own lines must come before a new top-level key, and a new `measures` after it.
  return [
    ...replacements,
    ...(editor.listsMeasures ? [...measureEdits, ...topLevelEdits] : [...topLevelEdits, ...measureEdits]),
  ];
}

/** Returns the smallest edits that make the changes. They keep comments, style and line ends, and do not overlap. */
export function editsFor(text: string, changes: SpecChange[]): Answer<TextChange[]> {
  try {
    return { ok: true, value: mergeAdjacent(toEdits(text, changes)) };
  } catch (error) {
    if (!(error instanceof EditError)) throw error;
    return refusal(error.message);
  }
}
