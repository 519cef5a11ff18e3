// Quick looks at a long column, to decide whether a closer one is needed.

const LOOKED_AT = 201;

/** The least and the greatest. */
export function extremesOf(values: Float64Array): [number, number] {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return [least, most];
}

/** Quantiles of two hundred of the values, spread by the golden ratio so that no cycle in the rows can mislead. */
export function roughQuantiles(values: Float64Array, probabilities: readonly number[]): number[] {
  const pick = (_: number, i: number): number => values[Math.floor(((i * 0.618033988749895) % 1) * values.length)];
  const few = (values.length <= LOOKED_AT ? values.slice() : new Float64Array(LOOKED_AT).map(pick)).sort();
  return probabilities.map((probability) => few[Math.round(probability * (few.length - 1))]);
}
