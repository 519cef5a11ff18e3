import { Replicates } from "../measures/replicates";
import type { Measure, Study } from "../spec/study";
import type { Ledger } from "../stats/ledger";
import { Sheet, type Series } from "../stats/series";
import type { Statistic } from "../stats/statistic";
import type { CellRows } from "./dataset";
import { truthSource } from "./design";
import { constantOf } from "./evaluate";
import { pickRows, type Rows } from "./rows";

export interface Side {
  cell: CellRows;
  rows: Rows;
}

/** Whole replicates: of one cell, or of two cells row for row. */
export class Sample {
  readonly sheet: Sheet;
  /** One for each side. */
  readonly replicates: Replicates[];
  /** Looking for missing values and estimating both need it. */
  latest?: { measure: Measure; statistic: Statistic };

  constructor(
    readonly study: Study,
    readonly sides: readonly Side[],
    ledger?: Ledger,
    readonly size = sides[0].rows.size,
  ) {
    this.sheet = new Sheet(size, ledger);
    this.replicates = sides.map(
      (side, i) => new Replicates(this.sheet, (name) => this.series(side, `${i}:${name}`, name), study),
    );
  }

  /** The first replicates. It shares this sample's totals. */
  head(size: number): Sample {
    return new Sample(this.study, this.sides, this.sheet.ledger, size);
  }

  pick(positions: Uint32Array): Sample {
    return new Sample(
      this.study,
      this.sides.map(({ cell, rows }) => ({ cell, rows: pickRows(rows, positions) })),
    );
  }

  private series({ cell, rows }: Side, key: string, name: string): Series | undefined {
    const stored = name === "failed" ? cell.failed : cell.values.get(name);
    if (stored) return this.sheet.column(key, stored, rows.index);
    const fixed = name === "truth" ? truthSource(this.study, cell) : name === "df" ? this.study.roles.df : undefined;
    return fixed && this.sheet.constant(constantOf(fixed) ?? NaN);
  }
}
