import { setFlagsFromString } from "node:v8";

/** With fewer cells, the code that runs for each result is never hot. */
const MIN_CELLS = 100;

let areSet = false;

/**
 * Fits V8 to a study of many results. The flags are set no sooner than this, since bytecode that was saved under other
 * flags is refused afterwards, Node's own included.
 */
export function tuneEngineFor(cellCount: number): void {
  if (areSet || cellCount < MIN_CELLS) return;
  areSet = true;
  // V8 may guess that short-lived objects are long-lived, and the study then takes half as much memory again.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // Node 20 has only a slow optimising compiler, whose queue would keep most of the analysis unoptimised for a second.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--max-inlined-bytecode-size-cumulative=120");
}
