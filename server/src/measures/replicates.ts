import { add, mapOne, multiply, subtract, within, withinMargin } from "../stats/arithmetic";
import { criticalValues, zQuantile } from "../stats/distributions";
import { Series, type Operation, type SeriesCache } from "../stats/series";
import type { Alternative } from "./measure";
import { alphaOf, isSignificant } from "./significance";

export interface Inference {
  level: number;
  nullValue: number;
  alternative: Alternative;
}

/** Gives a role's or a column's values, or undefined when the study has none of that name. */
export type SeriesSource = (name: string) => Series | undefined;

const SIGNIFICANT: Operation = {
  name: "significant",
  kernel(out, { 0: p }, { 0: alpha }) {
    for (let i = 0; i < out.length; i++) out[i] = Number.isNaN(p[i]) ? NaN : +isSignificant(p[i], alpha);
  },
};

/** One method's replicates in one scenario, with the errors, intervals and test results that are derived from them. */
export class Replicates {
  private readonly seriesByName = new Map<string, Series | null>();

  constructor(
    readonly seriesCache: SeriesCache,
    private readonly lookUp: SeriesSource,
    private readonly inference: Inference,
  ) {}

  /** The same replicates, with intervals and tests that are made under other settings. */
  under(inference: Inference): Replicates {
    return new Replicates(this.seriesCache, (name) => this.find(name), inference);
  }

  /** A valid spec declares all that its measures need, so a missing name is a bug in Simlens. */
  get(name: string): Series {
    const series = this.find(name);
    if (!series) throw new Error(`The study has no values for "${name}".`);
    return series;
  }

  get count(): number {
    return this.seriesCache.size;
  }

  get estimate(): Series {
    return this.get("estimate");
  }

  get error(): Series {
    return subtract(this.estimate, this.get("truth"));
  }

  /**
   * The declared limits, or else estimate ± critical value × se. A single declared limit gives a one-sided interval,
   * as does a one-sided alternative.
   */
  get interval(): { lower: Series; upper: Series } {
    const [lower, upper] = [this.find("lower"), this.find("upper")];
    if (lower ?? upper) {
      return {
        lower: lower ?? this.seriesCache.constant(-Infinity),
        upper: upper ?? this.seriesCache.constant(Infinity),
      };
    }
    const halfWidth = multiply(...this.halfWidthFactors);
    const { alternative } = this.inference;
    return {
      lower: alternative === "less" ? this.seriesCache.constant(-Infinity) : subtract(this.estimate, halfWidth),
      upper: alternative === "greater" ? this.seriesCache.constant(Infinity) : add(this.estimate, halfWidth),
    };
  }

  /** Gives 1 for each replicate whose interval holds `value` and 0 for the others, or the opposite if `negated`. */
  covers(value: Series, negated = false): Series {
    if (!this.find("lower") && !this.find("upper") && this.inference.alternative === "two-sided") {
      const [scale, multiplier] = this.halfWidthFactors;
      return withinMargin(this.estimate, multiplier, scale, value, negated);
    }
    const { lower, upper } = this.interval;
    const isCovered = within(lower, value, upper);
    return negated ? subtract(this.seriesCache.constant(1), isCovered) : isCovered;
  }

  /** Gives 1 where p ≤ 1 − level, or without p-values where the interval excludes the null value, and 0 elsewhere. */
  get rejects(): Series {
    const p = this.find("p");
    if (!p) return this.covers(this.seriesCache.constant(this.inference.nullValue), true);
    return Series.derive(SIGNIFICANT, [p], [alphaOf(this.inference.level)]);
  }

  private find(name: string): Series | undefined {
    let series = this.seriesByName.get(name);
    if (series === undefined) this.seriesByName.set(name, (series = this.lookUp(name) ?? null));
    return series ?? undefined;
  }

  /** Two factors whose product is critical value × se. */
  private get halfWidthFactors(): [Series, number] {
    // A one-sided limit is one end of the two-sided interval that leaves as much in each tail.
    const level = this.inference.alternative === "two-sided" ? this.inference.level : 2 * this.inference.level - 1;
    const se = this.get("se");
    const df = this.find("df");
    if (!df) return [se, zQuantile((1 + level) / 2)];
    return [multiply(se, mapOne(`critical ${level}`, df, criticalValues(level))), 1];
  }
}
