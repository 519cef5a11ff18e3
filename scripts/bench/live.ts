import { appendFileSync, statSync, truncateSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { Client } from "./client";
import { benchStudy, CELLS, rowsOf, SPEC, type BenchStudy } from "./study";
import { atMost, medianOf, millisecondsOf, type Figure } from "./timing";

const REPLICATES_IN_AN_APPEND = 1000 / CELLS;
/** A simulation's batches do not come back to back. */
export const BETWEEN_APPENDS_MS = 1000;
const IDLE_SECONDS = 120;

/** The slowest hover or completion of those asked for, one after another, while the server is busy. */
async function slowestAnswer(client: Client, isBusy: () => boolean): Promise<number> {
  if (!isBusy()) throw new Error("The server was never busy, so there is nothing to measure.");
  let slowest = 0;
  for (let turn = 0; isBusy(); turn++) {
    const took = await millisecondsOf(() =>
      turn % 2 === 0 ? client.ask("hover", 4, 4) : client.ask("completion", 1, 24),
    );
    slowest = Math.max(slowest, took);
    await pause(20);
  }
  return slowest;
}

async function* following(study: BenchStudy, name: string): AsyncGenerator<Figure> {
  const { size } = statSync(study.file);
  const client = new Client(study);
  try {
    await client.open(SPEC);
    await client.until(() => true);
    yield atMost(
      `Slowest hover or completion during a cold load, ${name}`,
      await slowestAnswer(client, () => client.summary?.state !== "ready"),
      100,
      " ms",
    );

    let replicates = study.replicates;
    const append = await medianOf(15, async () => {
      const rows = rowsOf(replicates + 1, REPLICATES_IN_AN_APPEND);
      replicates += REPLICATES_IN_AN_APPEND;
      await pause(BETWEEN_APPENDS_MS);
      return millisecondsOf(
        () => (appendFileSync(study.file, rows), client.until((summary) => summary.replicates[0] === replicates)),
      );
    });
    yield atMost(`From appending 1,000 rows to new diagnostics, ${name}`, append, 100, " ms");

    const before = client.bytesRead;
    const edit = await medianOf(15, async (run) => {
      const target = `0.00${100 + run}1`;
      await pause(200);
      return millisecondsOf(
        () => (
          client.type(SPEC.replace("0.002", target)),
          client.until(({ measures }) => measures[0].target === target)
        ),
      );
    });
    // The edits themselves come to a few thousand bytes.
    if (client.bytesRead - before > 50_000) throw new Error("Editing a target read a file again.");
    yield atMost(`From editing a target to new diagnostics, ${name}`, edit, 50, " ms");
  } finally {
    await client.close();
    truncateSync(study.file, size);
  }
}

async function duringBootstrap(): Promise<Figure> {
  const client = new Client(benchStudy(1e6));
  await client.open(`${SPEC}  median: { mce: bootstrap }\n`);
  await client.until(({ state }) => state === "ready");
  const slowest = await slowestAnswer(client, () => client.summary?.measures.at(-1)?.worst?.mce === null);
  await client.close();
  return atMost("Slowest hover or completion during a bootstrap of 200 medians, 1 million rows", slowest, 100, " ms");
}

export async function* live(): AsyncGenerator<Figure> {
  yield* following(benchStudy(1e6), "1 million rows");
  yield* following(benchStudy(1e7), "10 million rows");
  yield await duringBootstrap();
}

export async function* idle(): AsyncGenerator<Figure> {
  const client = new Client(benchStudy(1e6, 5000));
  await client.open(SPEC);
  await client.until(({ state }) => state === "ready");
  // The engine collects the load's garbage for a while after it.
  await pause(20_000);
  const before = client.processorSeconds;
  await pause(IDLE_SECONDS * 1000);
  const share = (client.processorSeconds - before) / IDLE_SECONDS;
  await client.close();
  yield atMost("Idle, watching 5,000 shards", 100 * share, 1, "% of a core");
}
