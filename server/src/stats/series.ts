// A `Series` is a column with one number per replicate, stored or derived from other series. Derived series are
// computed lazily, one block of rows at a time, and a `SeriesCache` lets measures share them.
import { BlockTotals } from "./block-totals";
import { BLOCK_ROWS, loops, scratch } from "./blocks";
import { coMomentsOfBlocks, momentsOfBlock, poolCoMoments, poolMoments, varianceOf, type Moments } from "./moments";

/** Fills the block `out` from blocks of the same length, which start at row `from`. It must not read any series itself. */
export type Kernel = (
  out: Float64Array,
  inputs: readonly Float64Array[],
  parameters: readonly number[],
  from: number,
) => void;

/** How a series is worked out. Two operations with the same name must do the same. */
export interface Operation {
  name: string;
  kernel: Kernel;
}

const NONE: readonly never[] = [];
const CONSTANT: Operation = {
  name: "constant",
  kernel: (out, _, { 0: value }) => loops.fill(out.byteOffset, out.length, value),
};

function areSame<T>(a: readonly T[], b: readonly T[]): boolean {
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

/** The series that describe one set of replicates. Each exists once, so measures share their work. */
export class SeriesCache {
  seriesCount = 0;
  private readonly columns = new Map<string, Series>();
  private readonly constants = new Map<number, Series>();

  constructor(
    readonly size: number,
    readonly blockTotals = new BlockTotals(),
  ) {}

  /** A series of stored values: those at the indices in `rows`, or without `rows` the first `size` values. */
  column(name: string, values: Float64Array | Uint8Array, rows?: Uint32Array): Series {
    let series = this.columns.get(name);
    if (series) return series;
    const kernel: Kernel = (out, _inputs, _parameters, from) => {
      if (rows) for (let i = 0; i < out.length; i++) out[i] = values[rows[from + i]];
      else out.set(values.subarray(from, from + out.length));
    };
    const stored = rows || values instanceof Uint8Array ? undefined : values;
    const head = stored && stored.length > this.size ? stored.subarray(0, this.size) : stored;
    this.columns.set(name, (series = new Series(this, { name, kernel }, NONE, NONE, head)));
    return series;
  }

  constant(value: number): Series {
    let series = this.constants.get(value);
    if (!series) this.constants.set(value, (series = new Series(this, CONSTANT, NONE, [value])));
    return series;
  }
}

/** One number for each replicate, worked out a block at a time and only when asked for. NaN is a missing value. */
export class Series {
  private cachedMoments?: Moments = undefined;
  private cachedKey?: string = undefined;
  /** The series that have this one as their last input. */
  private dependents?: Series[] = undefined;
  private block?: Float64Array = undefined;
  /** The reading of `scratch` to which `block` belongs. */
  private reading = -1;

  constructor(
    readonly cache: SeriesCache,
    private readonly operation: Operation,
    private readonly inputs: readonly Series[],
    private readonly parameters: readonly number[],
    private cachedValues?: Float64Array,
  ) {
    cache.seriesCount++;
  }

  /** The one series that this operation makes from these inputs and parameters. */
  static derive(operation: Operation, inputs: readonly Series[], parameters: readonly number[] = NONE): Series {
    const last = inputs[inputs.length - 1];
    const dependents = (last.dependents ??= []);
    for (let i = 0; i < dependents.length; i++) {
      const known = dependents[i];
      const isAlike = known.operation.name === operation.name && known.inputs.length === inputs.length;
      if (isAlike && areSame(known.inputs, inputs) && areSame(known.parameters, parameters)) return known;
    }
    const series = new Series(last.cache, operation, inputs, parameters);
    dependents.push(series);
    return series;
  }

  /** The values of at most one block of rows. The next reading of any series may overwrite them. */
  read(from: number, to: number): Float64Array {
    scratch.startReading(this.cache.seriesCount);
    return this.blockAt(from, to);
  }

  get moments(): Moments {
    return (this.cachedMoments ??= this.findMoments());
  }

  get mean(): number {
    return this.moments.mean;
  }

  get variance(): number {
    return varianceOf(this.moments);
  }

  get sd(): number {
    return Math.sqrt(this.variance);
  }

  /** The MCE of the mean, sd / √R. */
  get standardError(): number {
    return Math.sqrt(this.variance / this.cache.size);
  }

  /** All the values in one array, which is shared and must not be changed. */
  get values(): Float64Array {
    if (this.cachedValues) return this.cachedValues;
    const values = new Float64Array(this.cache.size);
    for (let from = 0; from < values.length; from += BLOCK_ROWS) {
      values.set(this.read(from, Math.min(from + BLOCK_ROWS, values.length)), from);
    }
    return (this.cachedValues = values);
  }

  /** The sum of the products of the two series' deviations from their means. */
  productWith(other: Series): number {
    const { blockTotals, size } = this.cache;
    return blockTotals.total(
      () => `product(${this.key},${other.key})`,
      size,
      (from, to) => coMomentsOfBlocks(this.read(from, to), other.blockAt(from, to)),
      poolCoMoments,
    ).product;
  }

  /** Pearson's correlation. It is NaN when either series is constant. */
  correlationWith(other: Series): number {
    return this.productWith(other) / (Math.sqrt(this.moments.m2) * Math.sqrt(other.moments.m2));
  }

  /** Names the same series in a later pass. Writing its numbers out costs more than summing a small cell does. */
  private get key(): string {
    const { operation, inputs, parameters } = this;
    return (this.cachedKey ??= `${operation.name}(${[...inputs.map(({ key }) => key), ...parameters].join()})`);
  }

  private findMoments(): Moments {
    const { blockTotals, size } = this.cache;
    if (size < BLOCK_ROWS) return momentsOfBlock(this.read(0, size));
    return blockTotals.total(
      () => this.key,
      size,
      (from, to) => momentsOfBlock(this.read(from, to)),
      poolMoments,
    );
  }

  private blockAt(from: number, to: number): Float64Array {
    if (this.block && this.reading === scratch.reading) return this.block;
    this.reading = scratch.reading;
    if (this.cachedValues) return (this.block = scratch.copyOf(this.cachedValues, from, to));
    const blocks = new Array<Float64Array>(this.inputs.length);
    for (let i = 0; i < blocks.length; i++) blocks[i] = this.inputs[i].blockAt(from, to);
    this.block = scratch.take(to - from);
    this.operation.kernel(this.block, blocks, this.parameters, from);
    return this.block;
  }
}
