// Writes the batch that `simlens run` asks for, as a file of its own. An argument changes the seed.
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";

const DRAWS = 100;
const SCALE = 10;

const seed = process.argv[2] ?? "1";
const first = Number(process.env.SIMLENS_FIRST ?? 1);
const count = Number(process.env.SIMLENS_COUNT ?? 1000);

/** Hashing gives each replicate a stream of its own, so it comes out the same in any batch. */
function sampleMean(replicate) {
  const bytes = createHash("shake256", { outputLength: 4 * DRAWS })
    .update(`${seed}:${replicate}`)
    .digest();
  let sum = 0;
  for (let draw = 0; draw < DRAWS; draw++) sum -= SCALE * Math.log((bytes.readUInt32LE(4 * draw) + 0.5) / 2 ** 32);
  return sum / DRAWS;
}

const rows = Array.from({ length: count }, (_, i) => `${first + i},${sampleMean(first + i)}\n`);
mkdirSync(new URL("results", import.meta.url), { recursive: true });
writeFileSync(new URL(`results/from-${first}.csv`, import.meta.url), `replicate,mean\n${rows.join("")}`);
