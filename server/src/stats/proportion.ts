/** Wilson's score interval for a proportion, `z` standard errors either way. It has width even at 0 and at 1. */
export function scoreInterval(share: number, count: number, z: number): [number, number] {
  const pull = (z * z) / count;
  const centre = (share + pull / 2) / (1 + pull);
  const reach = (z * Math.sqrt((share * (1 - share)) / count + pull / (4 * count))) / (1 + pull);
  return [Math.max(0, centre - reach), Math.min(1, centre + reach)];
}

/** The least and the most that a proportion's true MCE is, over its score interval. */
export function proportionMceRange(share: number, count: number, z: number): [number, number] {
  const mceAt = (truth: number): number => Math.sqrt((truth * (1 - truth)) / count);
  // The MCE is the same at p and 1 − p, and greatest at a half.
  const [low, high] = scoreInterval(Math.min(share, 1 - share), count, z);
  return [mceAt(low), mceAt(Math.min(high, 0.5))];
}
