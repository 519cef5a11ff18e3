import { distance } from "fastest-levenshtein";

/** The known word that a misspelt one most likely meant, if any is close. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of known) {
    const apart = distance(word.toLowerCase(), candidate.toLowerCase());
    if (apart < bestDistance && apart < Math.max(word.length, candidate.length))
      [best, bestDistance] = [candidate, apart];
  }
  return best;
}

/** `"a", "b" and 3 more`, for a message. */
export function quotedList(words: readonly string[], most = 12): string {
  const shown = words.slice(0, most).map((word) => `"${word}"`);
  return shown.join(", ") + (words.length > most ? ` and ${words.length - most} more` : "");
}
