// Studies of many cells and few replicates, whose cost is in each result.
import { appendFileSync, statSync, truncateSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { Client } from "./client";
import { check, costOf, dataTable, ratio, sideBySide } from "./commands";
import { BETWEEN_APPENDS_MS } from "./live";
import { rowsOf, scenariosOfWideStudy, SPEC_WITHOUT_MEASURES, wideStudy } from "./study";
import { atMost, medianOf, millisecondsOf, type Figure } from "./timing";

const inFull = (count: number): string => count.toLocaleString("en");

async function appendToOneCell(cells: number, budgetMs: number): Promise<Figure> {
  const study = wideStudy(cells);
  const { size } = statSync(study.file);
  const client = new Client(study);
  try {
    await client.open(SPEC_WITHOUT_MEASURES);
    await client.until(({ state }) => state === "ready");
    const append = await medianOf(15, async (run) => {
      const replicate = study.replicates + run + 1;
      const [row] = rowsOf(replicate, 1, scenariosOfWideStudy(4)).split("\n");
      await pause(BETWEEN_APPENDS_MS);
      return millisecondsOf(
        () => (appendFileSync(study.file, `${row}\n`), client.until(({ replicates }) => replicates[1] === replicate)),
      );
    });
    return atMost(`From appending to one of ${inFull(cells)} cells to new diagnostics`, append, budgetMs, " ms");
  } finally {
    await client.close();
    truncateSync(study.file, size);
  }
}

export async function* cells(): AsyncGenerator<Figure> {
  const [few, many] = [wideStudy(1000), wideStudy(10_000)];
  const [small, medium, inR] = sideBySide(5, check(few.spec), check(many.spec), dataTable(many.file));
  yield ratio("Cold `simlens check` against data.table, 10,000 cells of 200 replicates", medium, inR, 1.5);
  const memory = atMost("The same in peak memory", medium.mebibytes, 250, " MiB");
  yield { ...memory, measured: `${memory.measured} (data.table: ${inR.mebibytes.toFixed(0)})` };

  const large = costOf(check(wideStudy(100_000).spec));
  for (const [what, field, unit, digits] of [
    ["Time", "seconds", "s", 2],
    ["Peak memory", "mebibytes", "MiB", 0],
  ] as const) {
    const growth = atMost(`${what} at 1,000, 10,000 and 100,000 cells`, large[field] / medium[field], 11, " ×");
    const costs = [small, medium, large].map((cost) => cost[field].toFixed(digits)).join(", ");
    yield { ...growth, measured: `${costs} ${unit}: the last step is ${growth.measured}` };
  }
  yield await appendToOneCell(10_000, 100);
  yield await appendToOneCell(100_000, 1000);
}
