// One replicate of the study: draw a data set, and fit a logistic regression to it.
import { createHash } from "node:crypto";

const EXPOSED = 30;
const UNEXPOSED = 70;
const INTERCEPT = -1;
const LOG_ODDS_RATIO = Math.log(2);

const expit = (x) => 1 / (1 + Math.exp(-x));

/** Hashing gives each replicate a stream of its own, so it comes out the same in any batch and in any order. */
function uniforms(seed, replicate, count) {
  const bytes = createHash("shake256", { outputLength: 4 * count })
    .update(`${seed}:${replicate}`)
    .digest();
  return Array.from({ length: count }, (_, i) => bytes.readUInt32LE(4 * i) / 2 ** 32);
}

/**
 * With one binary covariate, maximum likelihood gives the log odds ratio of the 2 x 2 table, with Woolf's standard
 * error. A zero cell has no finite estimate: the fit has failed, and the result is undefined.
 */
export function fit({ exposedCases: a, exposedControls: b, unexposedCases: c, unexposedControls: d }) {
  if (Math.min(a, b, c, d) === 0) return undefined;
  return { estimate: Math.log((a * d) / (b * c)), se: Math.sqrt(1 / a + 1 / b + 1 / c + 1 / d) };
}

/** The estimate and standard error of the replicate with this number, or undefined if its fit failed. */
export function simulateReplicate(replicate, seed = 2009) {
  const draws = uniforms(seed, replicate, EXPOSED + UNEXPOSED);
  const exposedCases = draws.slice(0, EXPOSED).filter((u) => u < expit(INTERCEPT + LOG_ODDS_RATIO)).length;
  const unexposedCases = draws.slice(EXPOSED).filter((u) => u < expit(INTERCEPT)).length;
  return fit({
    exposedCases,
    exposedControls: EXPOSED - exposedCases,
    unexposedCases,
    unexposedControls: UNEXPOSED - unexposedCases,
  });
}
