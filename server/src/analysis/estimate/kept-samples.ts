// A scenario's measures share their samples, which saves work. But each takes several kilobytes, and a pair's may hold
// lists of its rows, so in a study of very many methods each result makes its own.
import type { CellOrPair, Scenario } from "../design";
import type { PassContext } from "./pass";

const MAX_CELLS_WITH_SAMPLES = 4096;
const MAX_METHODS_WITH_ALL_PAIRS = 16;

/** Whether the pair is one of so many that nothing of it may be kept. */
export function isOneOfManyPairs({ cells, reference }: Scenario, { versus }: CellOrPair): boolean {
  return versus !== undefined && versus !== reference && cells.length > MAX_METHODS_WITH_ALL_PAIRS;
}

/** A measure with `across` has the samples of every scenario stay until the pass ends. */
export function hasRoomForSamples({ study, dataset }: PassContext, scenario: Scenario): boolean {
  if (dataset.cells.length <= MAX_CELLS_WITH_SAMPLES) return true;
  return scenario.cells.length <= MAX_CELLS_WITH_SAMPLES && !study.measures.some(({ across }) => across);
}
