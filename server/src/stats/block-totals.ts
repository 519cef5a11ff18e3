import { BLOCK_ROWS } from "./blocks";

/**
 * Cumulative summaries over whole blocks of rows. Once they are known, summarising the first n rows reads at most one
 * block. So an append reads only the new rows, and a whole running plot takes one pass.
 */
export class BlockTotals {
  private totals?: Map<string, unknown[]>;

  /** `inherited` holds an earlier pass's totals. Any of them that this pass does not use is left out by `upTo`. */
  constructor(private readonly inherited?: ReadonlyMap<string, unknown[]>) {}

  /**
   * Summarises the first `size` rows. `summarise` does so for a range of rows, and `pool` merges two summaries. A key
   * must always stand for the same summary of the same values.
   */
  total<T>(keyOf: () => string, size: number, summarise: (from: number, to: number) => T, pool: (a: T, b: T) => T): T {
    const blocks = Math.floor(size / BLOCK_ROWS);
    if (blocks === 0) return summarise(0, size);
    const key = keyOf();
    const totals = (this.totals?.get(key) ?? this.inherited?.get(key) ?? []) as T[];
    (this.totals ??= new Map()).set(key, totals);
    for (let block = totals.length; block < blocks; block++) {
      const blockSummary = summarise(block * BLOCK_ROWS, (block + 1) * BLOCK_ROWS);
      totals.push(block === 0 ? blockSummary : pool(totals[block - 1], blockSummary));
    }
    return pool(totals[blocks - 1], summarise(blocks * BLOCK_ROWS, size));
  }

  /** Copies the totals that still hold for a sample that shares its first `rows` rows with this one. */
  upTo(rows: number): BlockTotals {
    const blocks = Math.floor(rows / BLOCK_ROWS);
    return new BlockTotals(new Map([...(this.totals ?? [])].map(([key, totals]) => [key, totals.slice(0, blocks)])));
  }
}
