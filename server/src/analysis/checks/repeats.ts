// Finds results that repeat others beyond chance. Discrete results tie all the time, so a tie alone proves nothing.

/** A position whose result is not new, with the position where that result first came. */
export interface Repeat {
  position: number;
  original: number;
}

/** The log odds against a false alarm in one cell: about ten million to one. */
const CERTAINTY = 16;

function countsOf(codes: Uint32Array): Uint32Array {
  const counts = new Uint32Array(codes.length);
  for (const code of codes) counts[code]++;
  return counts;
}

/**
 * How unlikely each result is, as −log of its share. A result that equals the one before it counts for nothing,
 * since a Markov chain that stands still, or a sorted file, is no copy.
 */
function surprisesOf(codes: Uint32Array, counts: Uint32Array): Float64Array {
  const surprises = new Float64Array(codes.length);
  for (let i = 0; i < codes.length; i++)
    if (i === 0 || codes[i] !== codes[i - 1]) surprises[i] = Math.log(codes.length / counts[codes[i]]);
  return surprises;
}

/** For each position, a hash of the `width` codes from there on. */
function windowHashes(codes: Uint32Array, width: number): Int32Array {
  const BASE = 0x01000193;
  const hashes = new Int32Array(codes.length - width + 1);
  let [hash, power] = [0, 1];
  codes.forEach((code, i) => {
    hash = (Math.imul(hash, BASE) + code) | 0;
    if (i < width) power = Math.imul(power, BASE);
    else hash = (hash - Math.imul(codes[i - width], power)) | 0;
    if (i >= width - 1) hashes[i - width + 1] = hash;
  });
  return hashes;
}

/** Stretches that match an earlier one for longer than any two stretches would by chance. */
function repeatedStretches(codes: Uint32Array, counts: Uint32Array): Repeat[] {
  const surprises = surprisesOf(codes, counts);
  const enough = 2 * Math.log(codes.length) + CERTAINTY;
  // Half the usual length of such a stretch: short enough to miss none, and long enough to match seldom.
  const width = Math.ceil((enough * codes.length) / surprises.reduce((sum, surprise) => sum + surprise) / 2);
  if (!(width < codes.length)) return [];

  const hashes = windowHashes(codes, width);
  const seenAt = new Map<number, number>();
  const repeats: Repeat[] = [];
  for (let position = 0; position < hashes.length; position++) {
    if (counts[codes[position]] === 1 || counts[codes[position + width - 1]] === 1) continue;
    const original = seenAt.get(hashes[position]);
    if (original === undefined) {
      seenAt.set(hashes[position], position);
      continue;
    }
    let [length, surprise] = [0, 0];
    while (codes[position + length] === codes[original + length]) surprise += surprises[position + length++];
    if (surprise >= enough) {
      for (let i = 0; i < length; i++) repeats.push({ position: position + i, original: original + i });
    }
    position += Math.max(0, surprise >= enough ? length - 1 : length - width);
  }
  return repeats;
}

/**
 * Whether results come k times each far more often than k − 1 or k + 1 times, as when k workers share a seed and
 * their rows are mixed. Chance cannot do that: for independent draws, f(k)² ≤ f(k − 1) f(k + 1) (k + 1)/k on average.
 */
function comeInSets(counts: Uint32Array): boolean {
  const frequency = new Map<number, number>();
  for (const count of counts) if (count > 0) frequency.set(count, (frequency.get(count) ?? 0) + 1);
  const generously = (k: number): number => (frequency.get(k) ?? 0) + 3;
  return [...frequency].some(([k, f]) => k > 1 && f * f > 20 * generously(k - 1) * generously(k + 1) * (1 + 1 / k));
}

/** Every position that is not the first of its kind. */
export function recurrences(firsts: Uint32Array): Repeat[] {
  return [...firsts].flatMap((original, position) => (original === position ? [] : [{ position, original }]));
}

/** Each of the `codes` is the position where that result first came. */
export function findRepeats(codes: Uint32Array, hasFailed: (position: number) => boolean): Repeat[] {
  const counts = countsOf(codes);
  const stretches = repeatedStretches(codes, counts);
  // What the stretches leave may still come in sets. Where they explain all, ties within the original are real.
  for (const { position } of stretches) counts[codes[position]]--;
  if (!comeInSets(counts)) return stretches;
  // Failures are all alike, so one is no repeat of another.
  return recurrences(codes).filter(({ position }) => !hasFailed(position));
}
