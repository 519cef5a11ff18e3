import type { ChartConfiguration } from "chart.js";
import type { KeyEntry } from "../key";
import type { Theme } from "../theme";

export type PlotConfig = ChartConfiguration<"line"> | ChartConfiguration<"scatter"> | ChartConfiguration<"bar">;

/** The numbers behind a plot, unrounded. Strings are labels. */
export interface DataTable {
  columns: string[];
  rows: (string | number | null)[][];
}

/** A point of a chart, as chart.js names it. */
export interface PointIndex {
  datasetIndex: number;
  index: number;
}

/** A plot with its data bound. The theme is left open, since a saved image has its own. */
export interface Picture {
  /** What is plotted, such as "coverage, n = 50". It captions and names a saved file, and a zoom is kept for it. */
  subject: string;
  /** The keyboard visits the points of the datasets that have a `label`, and reads out their tooltips. */
  config: (theme: Theme) => PlotConfig;
  /** The methods on show, for the key. */
  methods?: { label: string; colour: number }[];
  /** What the other marks mean. */
  key?: (theme: Theme) => KeyEntry[];
  table: () => DataTable;
  /** In pixels, for a plot that grows with its data. */
  height?: number;
  /** A few words beside the title, such as "Updating…". */
  status?: string;
  /** Whether a part is still to come. */
  busy?: boolean;
  /** A click on a point, or Enter. */
  onPick?: (point: PointIndex) => void;
}

/** In place of a plot: why there is none, and what to do about it. */
export interface Notice {
  notice: string;
  busy?: boolean;
}
