import { worstFirst, type Result } from "../protocol/result";

/** Keeps the `count` worst of the items that it is given, without sorting or holding them all. */
export class WorstResults<Item> {
  private items: Item[] = [];
  /** An item that is no worse than this one cannot be among the worst. */
  private bar?: Result;

  constructor(
    private readonly count: number,
    private readonly resultOf: (item: Item) => Result,
    /** Of the items that share a key, only the worst counts. */
    private readonly keyOf: (item: Item) => unknown = (item) => item,
  ) {}

  add(item: Item): void {
    if (this.bar && worstFirst(this.resultOf(item), this.bar) >= 0) return;
    if (this.items.push(item) > 2 * this.count) this.items = this.sorted();
  }

  addAll(items: readonly Item[]): this {
    for (const item of items) this.add(item);
    return this;
  }

  /** Worst first, and among equals in the order in which they came. */
  sorted(): Item[] {
    const seen = new Set<unknown>();
    const worst = this.items
      .sort((a, b) => worstFirst(this.resultOf(a), this.resultOf(b)))
      .filter((item) => seen.size < seen.add(this.keyOf(item)).size)
      .slice(0, this.count);
    if (worst.length === this.count) this.bar = this.resultOf(worst[this.count - 1]);
    return worst;
  }
}
