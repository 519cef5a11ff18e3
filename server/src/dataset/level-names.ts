// Decides which level a spec means by a name, such as one under `methods` or a key of a `truth` map.
import { group } from "d3-array";
import { levelOfText, visibleText, type Level } from "../readers/values";
import { memoized } from "../task/memoized";

/** Whether the name is that of another level, which the file tells apart from this one though they are one number. */
export function namesOtherSpelling(name: string, { label, distinctSpellings }: Level): boolean {
  return (
    distinctSpellings !== undefined && visibleText(name) !== label && distinctSpellings.includes(visibleText(name))
  );
}

type Names = readonly (readonly string[])[];

const valueKeyOf = (texts: readonly string[]): string => JSON.stringify(texts.map((text) => levelOfText(text).label));

/** A spec may list thousands of names, and each cell asks for its own. */
const indexesIn = memoized((names: Names) => ({
  bySpelling: group(names.keys(), (i) => JSON.stringify(names[i].map(visibleText))),
  byValue: group(names.keys(), (i) => valueKeyOf(names[i])),
}));

/**
 * Finds the name that means these levels: the one that is spelt as they are, or else the first with their values, so
 * that `0.50` names 0.5. Each name has one text for each level. Returns its index, or −1.
 */
export function indexOfName(names: Names, levels: readonly Level[]): number {
  if (names.length === 0) return -1;
  const { bySpelling, byValue } = indexesIn(names);
  const labels = levels.map(({ label }) => label);
  const hasValues = (index: number): boolean => !levels.some((level, i) => namesOtherSpelling(names[index][i], level));
  return bySpelling.get(JSON.stringify(labels))?.[0] ?? byValue.get(valueKeyOf(labels))?.find(hasValues) ?? -1;
}

const namesOfKeys = memoized((byName: ReadonlyMap<string, unknown>) => [...byName.keys()].map((name) => [name]));

/** The value of the key that means this level. */
export function valueForLevel<T>(byName: ReadonlyMap<string, T>, level: Level): T | undefined {
  const spelt = byName.get(level.label);
  if (spelt !== undefined) return spelt;
  const names = namesOfKeys(byName);
  const index = indexOfName(names, [level]);
  return index < 0 ? undefined : byName.get(names[index][0]);
}
