import type { CellRows } from "../../dataset/dataset";
import { pickRows, rowAt, type RowList } from "../../dataset/row-list";
import { Replicates } from "../../measures/replicates";
import { constantOf } from "../../spec/expression/evaluate";
import type { Measure, Study } from "../../spec/study";
import type { BlockTotals } from "../../stats/block-totals";
import { SeriesCache, type Series } from "../../stats/series";
import type { Statistic } from "../../stats/statistic";
import { truthSource } from "../design";
import { inferenceOf } from "../nominal";

/** Some of one cell's rows, in the order in which they count. */
export interface SelectedRows {
  cell: CellRows;
  rows: RowList;
}

/** The replicates that a measure is worked out on. For a pair of cells, their rows match position for position. */
export class Sample {
  readonly seriesCache: SeriesCache;
  /** The values of each of the `selections`. */
  readonly replicates: Replicates[];
  /** The statistic that was last built on this sample. The search for missing values and the estimate both need it. */
  latest?: { measure: Measure; statistic: Statistic };

  constructor(
    readonly study: Study,
    readonly selections: readonly SelectedRows[],
    blockTotals?: BlockTotals,
    readonly size = selections[0].rows.size,
  ) {
    this.seriesCache = new SeriesCache(size, blockTotals);
    this.replicates = selections.map(
      (selection, i) =>
        new Replicates(
          this.seriesCache,
          (name) => this.series(selection, `${i}:${name}`, name),
          inferenceOf(study, {}, selection.cell),
        ),
    );
  }

  /** The values of each of the `selections`, under the measure's own level, null value and alternative. */
  replicatesFor(measure: Measure): Replicates[] {
    if ((measure.level ?? measure.nullValue ?? measure.alternative) === undefined) return this.replicates;
    return this.replicates.map((side, i) => side.under(inferenceOf(this.study, measure, this.selections[i].cell)));
  }

  /** A sample of the first `size` replicates, which shares this one's block totals. */
  head(size: number): Sample {
    return new Sample(this.study, this.selections, this.seriesCache.blockTotals, size);
  }

  pick(positions: Uint32Array): Sample {
    return new Sample(
      this.study,
      this.selections.map(({ cell, rows }) => ({ cell, rows: pickRows(rows, positions) })),
    );
  }

  /** The file of the row at a position, as an index into `Dataset.files`. */
  fileAt(position: number): number {
    const [{ cell, rows }] = this.selections;
    return cell.files.at(rowAt(rows, position));
  }

  private series({ cell, rows }: SelectedRows, key: string, name: string): Series | undefined {
    const stored = name === "failed" ? cell.failed : cell.values.get(name);
    if (stored) return this.seriesCache.column(key, stored, rows.index);
    const constantSource =
      name === "truth" ? truthSource(this.study, cell) : name === "df" ? this.study.roles.df : undefined;
    return constantSource && this.seriesCache.constant(constantOf(constantSource) ?? NaN);
  }
}
