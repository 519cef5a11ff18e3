// Prints the figures of docs/performance.md, each beside its budget: all of them, or the parts that are named.
import { cells } from "./cells";
import { across, cold, proposal, shapes, size } from "./cold";
import { limits } from "./limits";
import { idle, live } from "./live";
import { panel } from "./panel";
import { resampling } from "./resampling";
import { run } from "./run";

const PARTS = { cold, cells, limits, across, shapes, proposal, live, idle, resampling, run, panel, size };

const wanted = process.argv.slice(2);
console.log("| What | Measured | Budget |\n|---|---|---|");
for (const [name, part] of Object.entries(PARTS)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  for await (const { what, measured, aim, met } of part())
    console.log(`| ${what} | ${measured} | ${aim}${met ? "" : ": **over**"} |`);
}
