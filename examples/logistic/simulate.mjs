// Appends replicates to results/replicates.csv, slowly enough to watch.
import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { simulateReplicate } from "./model.mjs";

const USAGE = "Usage: node simulate.mjs [--count N] [--no-pause]";
const RESULTS = new URL("results/replicates.csv", import.meta.url);
const PAUSE_MS = 20;

function wholeNumber(text, name) {
  if (!/^\d+$/.test(text)) throw new Error(`${name} must be a whole number, not "${text}".`);
  return Number(text);
}

/** `simlens run` names each batch in SIMLENS_FIRST and SIMLENS_COUNT. */
function readOptions() {
  const { values } = parseArgs({ options: { count: { type: "string" }, "no-pause": { type: "boolean" } } });
  return {
    first: wholeNumber(process.env.SIMLENS_FIRST ?? "1", "SIMLENS_FIRST"),
    count: wholeNumber(process.env.SIMLENS_COUNT ?? values.count ?? "10000", "The count"),
    pause: !values["no-pause"],
  };
}

/** Gets the file ready for another row, and returns the highest replicate number in it. */
function prepareResults() {
  mkdirSync(new URL(".", RESULTS), { recursive: true });
  const text = existsSync(RESULTS) ? readFileSync(RESULTS, "utf8") : "";
  if (text === "") appendFileSync(RESULTS, "replicate,log_or,se\n");
  else if (!text.endsWith("\n")) appendFileSync(RESULTS, "\n");
  return text.split("\n").reduce((highest, row) => Math.max(highest, parseInt(row) || 0), 0);
}

try {
  const { first, count, pause } = readOptions();
  const start = Math.max(first, prepareResults() + 1);
  for (let replicate = start; replicate < start + count; replicate++) {
    const { estimate, se } = simulateReplicate(replicate) ?? { estimate: "NA", se: "NA" };
    appendFileSync(RESULTS, `${replicate},${estimate},${se}\n`);
    if (pause) await sleep(PAUSE_MS);
  }
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exitCode = 2;
}
