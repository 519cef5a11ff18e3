type IntegerArray = Int32Array | Uint16Array;

/**
 * A column of integers, such as the id, file or line of each of a cell's rows. These mostly go up in equal steps, and
 * while they do, only the first value and the step are kept: touching fresh memory costs more than parsing what fills
 * it. Rows are only ever added.
 */
export class CompactIntegers {
  private size = 0;
  private first = 0;
  private step = 0;
  private stored?: IntegerArray;
  private capacity = 0;

  constructor(private readonly ArrayType: new (length: number) => IntegerArray) {}

  at(row: number): number {
    return this.stored ? this.stored[row] : this.first + row * this.step;
  }

  /** The difference between each row and the one before, if that is known to be the same throughout. */
  get equalStep(): number | undefined {
    return this.stored ? undefined : this.step;
  }

  /** The values of the first `size` rows. The array may be shared, so it must not be changed. */
  head(size: number): Int32Array {
    if (this.stored instanceof Int32Array) return this.stored.subarray(0, size);
    return this.copyTo(new Int32Array(size), size);
  }

  /** Whether the values of the first `size` rows are strictly increasing and none is negative. */
  ascends(size: number): boolean {
    const { stored } = this;
    if (!stored) return size === 0 || (this.first >= 0 && (size === 1 || this.step > 0));
    for (let row = 0; row < size; row++) if (stored[row] <= (row === 0 ? -1 : stored[row - 1])) return false;
    return true;
  }

  /** Whether the two columns agree in their first `size` rows. Two rows decide that when both go in equal steps. */
  startsLike(other: CompactIntegers, size: number): boolean {
    const rowsToCompare = this.stored || other.stored ? size : Math.min(size, 2);
    for (let row = 0; row < rowsToCompare; row++) if (this.at(row) !== other.at(row)) return false;
    return true;
  }

  /** Makes room for `capacity` rows in all. `push` never makes room itself. */
  reserve(capacity: number): void {
    this.capacity = capacity;
    if (this.stored) this.store();
  }

  push(value: number): void {
    if (this.size === 0) this.first = value;
    else if (this.size === 1) this.step = value - this.first;
    else if (!this.stored && value !== this.first + this.size * this.step) this.store();
    if (this.stored) this.stored[this.size] = value;
    this.size++;
  }

  /** Pushes the values that `order` names between `from` and `to`. */
  pushAll(values: Int32Array, order: Int32Array, from: number, to: number): void {
    let i = from;
    while (i < to && this.size < 2) this.push(values[order[i++]]);
    if (!this.stored) {
      const { step } = this;
      const start = i;
      for (let expected = this.first + this.size * step; i < to && values[order[i]] === expected; expected += step) i++;
      this.size += i - start;
      if (i < to) this.store();
    }
    const { stored, size } = this;
    for (let k = i; stored && k < to; k++) stored[size + k - i] = values[order[k]];
    this.size += to - i;
  }

  /** Makes a new column from the given rows. */
  pick(rows: Uint32Array): CompactIntegers {
    const picked = new CompactIntegers(this.ArrayType);
    picked.reserve(this.capacity);
    for (const row of rows) picked.push(this.at(row));
    return picked;
  }

  private store(): void {
    this.stored = this.copyTo(new this.ArrayType(this.capacity), this.size);
  }

  private copyTo<T extends IntegerArray>(array: T, size: number): T {
    if (this.stored) array.set(this.stored.subarray(0, size));
    else for (let row = 0; row < size; row++) array[row] = this.first + row * this.step;
    return array;
  }
}
