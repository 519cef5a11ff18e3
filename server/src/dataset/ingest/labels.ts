// The rules for columns that are read as labels and may so hold text: what is missing in them, and what is equal.
import { Dictionary } from "../../readers/dictionary";
import { isMissing, levelOfNumber, levelOfText, type Level } from "../../readers/values";
import { memoized } from "../../task/memoized";
import { namesOtherSpelling } from "../level-names";

export type MissingTest = (level: Level) => boolean;

export const MISSING_LEVEL = levelOfNumber(NaN);

/** In lower case these words name a choice, such as no dose or the null model, more often than a missing value. */
const ORDINARY_WORDS = new Set(["none", "null", "nothing"]);

/** Makes a test for the usual ways to write a missing value, and for those that `read.missing` lists. */
export function missingTestOf(listed: readonly string[] = []): MissingTest {
  const labels = new Set(listed.map((text) => levelOfText(text).label));
  // A test is asked about every row, and a column's levels are few.
  return memoized(({ label }: Level) => labels.has(label) || (isMissing(label) && !ORDINARY_WORDS.has(label)));
}

/** Gives the code 1 to a missing value and 0 to any other, so that a continuous column takes no memory. */
export class MissingFlags extends Dictionary {
  constructor(private readonly isAbsent: MissingTest) {
    super();
    for (const level of [levelOfNumber(0), MISSING_LEVEL]) super.codeOf(level);
  }

  override codeOf(level: Level): number {
    return Number(this.isAbsent(level));
  }

  override isCutShort(): boolean {
    return false;
  }
}

/** `F` and `no` count as 0 in arithmetic, but may as well be an arm or an answer. */
const isText = ({ label }: Level): boolean => !/^(-?(\d[\d.e+-]*|Inf)|true|false)$/i.test(label);

/** Labels are equal as text or as numbers, so TRUE equals 1, unless the file tells their spellings apart. */
export function equalLevels(a: Level, b: Level): number {
  if (namesOtherSpelling(a.spelling ?? a.label, b) || namesOtherSpelling(b.spelling ?? b.label, a)) return 0;
  return Number(a.label === b.label || a.number === b.number);
}

/**
 * Compares two columns' values. A missing value differs from any text, just as it does from a text in quotes. Against a
 * number or another missing value the answer is missing, as it is in `x == 3`.
 */
export function equalValues(a: Level, b: Level, isAbsent: MissingTest): number {
  if (!isAbsent(a) && !isAbsent(b)) return equalLevels(a, b);
  return [a, b].some((level) => !isAbsent(level) && isText(level)) ? 0 : NaN;
}
