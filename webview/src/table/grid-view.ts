import { cellLabel, measureLabel, withMeasureLabel } from "../../../server/src/format/labels";
import { inLoopOrder } from "../../../server/src/format/level-order";
import { resultDetails } from "../../../server/src/format/phrases";
import type { GridCell, GridColumn, ResultGrid } from "../../../server/src/protocol/grid";
import type { ParamsOf } from "../../../server/src/protocol/messages";
import { unpackGrid } from "../../../server/src/protocol/packed-grid";
import type { GridFilter, GridState, PlotMessage } from "../../../server/src/protocol/page-messages";
import { noticeWithoutValue } from "../chart/figure";
import type { Notice } from "../chart/plot-content";
import { element, setText } from "../dom/element";
import { focusOf } from "../host/focus";
import type { Host } from "../host/host";
import { LiveQuery } from "../host/live-query";
import { filtered, isScenario, sorted } from "./arrange";
import { FilterBar } from "./filter-bar";
import { GridTable, type CellFormatter } from "./grid-table";
import { MeasurePages } from "./measure-pages";
import { Pager } from "./pager";
import { countRows, describeOmitted } from "./row-names";
import { describeOffNominal } from "./values";
import "./grid.css";

/** Laying out a table is what takes the time, so a page is short however large the study. */
const ROWS_PER_PAGE = 50;

export interface GridViewOptions {
  id: string;
  title: string;
  explanation: string;
  /** What to say when there are no results. */
  empty: string;
  tools: HTMLElement[];
  beneath: HTMLElement;
  onPick: (cell: GridCell) => void;
}

export interface GridContent {
  measures: string[];
  formatCell: CellFormatter;
  sortValueOf: (cell: GridCell) => number | null;
}

/** Results by scenario and method, to sort, filter and choose from. */
export class GridView {
  private readonly filters = new FilterBar((filter) => this.change({ filter }));
  private readonly table: GridTable;
  private readonly count = element("span", { className: "status", role: "status" });
  private readonly notice = element("p", { className: "figure-notice", role: "status" });
  private readonly pager = new Pager("Rows");
  private readonly measurePages: MeasurePages;
  private readonly query;
  /** The index of a row on the current page. The page turns to a selected scenario only when the selection changes. */
  private rowIndex = 0;
  private lastSelectionKey = "";
  private message?: PlotMessage;
  readonly element: HTMLElement;

  constructor(
    private readonly host: Host,
    private readonly redraw: () => void,
    private readonly options: GridViewOptions,
  ) {
    const { id, title, explanation, tools, beneath, onPick } = options;
    this.query = new LiveQuery(async (params: ParamsOf<"simlens/packedGrid">, signal) => {
      const packed = await host.ask("simlens/packedGrid", params, signal);
      return packed && unpackGrid(packed);
    }, redraw);
    this.table = new GridTable(title, {
      sort: (key) => this.sortBy(key),
      pick: onPick,
      describe: (cell, column) => this.describe(cell, column),
      labelOf: (measure) => (this.message ? measureLabel(this.message.study, measure) : measure),
    });
    this.measurePages = new MeasurePages(redraw);
    addEventListener("resize", () => this.element.checkVisibility() && redraw());
    this.element = element(
      "figure",
      { className: id },
      element("figcaption", {}, element("h3", {}, title), this.count, element("div", { className: "tools" }, ...tools)),
      element("div", { className: "guide" }, element("p", {}, explanation), this.filters.element),
      element("div", { className: "pagers" }, this.pager.element, this.measurePages.element),
      this.notice,
      this.table.element,
      beneath,
    );
  }

  /** Returns the grid as the user has filtered and sorted it, or why there is none. */
  show(message: PlotMessage, content: GridContent): ResultGrid | Notice {
    this.message = message;
    const { uri, revision } = message.study;
    this.query.update({ uri, measures: content.measures }, revision);
    const unfiltered = this.query.value?.rows.length ? this.query.value : this.query.value && null;
    const outcome = unfiltered
      ? this.draw(unfiltered, message, content)
      : noticeWithoutValue({ value: unfiltered, failed: this.query.failed }, this.options.empty);
    const notice = "notice" in outcome ? outcome : undefined;
    this.element.ariaBusy = String(notice?.busy ?? false);
    // The previous table stays, dimmed, until the server answers.
    if (notice?.busy && this.count.textContent) return outcome;
    setText(this.notice, notice?.notice ?? "");
    this.table.element.hidden = this.options.beneath.hidden = notice !== undefined;
    this.filters.element.hidden = !unfiltered;
    if (!unfiltered) {
      setText(this.count, "");
      this.pager.element.hidden = this.measurePages.element.hidden = true;
    }
    return outcome;
  }

  private draw(
    unfiltered: ResultGrid,
    message: PlotMessage,
    { formatCell, sortValueOf }: GridContent,
  ): ResultGrid | Notice {
    const { filter = {}, sort } = this.state;
    const ordered = { ...unfiltered, rows: inLoopOrder(unfiltered.rows, unfiltered.factors.scenario) };
    const grid = sorted(filtered(ordered, filter), sort, sortValueOf);
    const selectionKey = JSON.stringify([message.study.uri, message.plot.scenario]);
    if (selectionKey !== this.lastSelectionKey)
      this.rowIndex = grid.rows.findIndex((row) => isScenario(row, message.plot.scenario));
    this.lastSelectionKey = selectionKey;
    const { rows } = this.pager.show(grid.rows, ROWS_PER_PAGE, this.rowIndex, (rowIndex) => this.turnTo(rowIndex));
    this.filters.show(unfiltered, filter);
    setText(this.count, countRows(unfiltered, grid.rows) + describeOmitted(unfiltered));
    this.table.element.hidden = false;
    this.measurePages.show({ ...grid, rows }, message.plot.measure, innerWidth, (page) => {
      this.table.show(page, formatCell, sort, focusOf(message));
      return this.table.visibleShare;
    });
    return grid.rows.length > 0 ? grid : { notice: "No scenario passes these filters. Loosen one to see results." };
  }

  private describe(cell: GridCell, column: GridColumn): string {
    if (!this.message) return "";
    const { study } = this.message;
    const details = resultDetails(withMeasureLabel(cell, study), column.unit);
    return [cellLabel(cell, study.factors), describeOffNominal(cell, column), details].filter(Boolean).join("\n");
  }

  get filter(): GridFilter {
    return this.state.filter ?? {};
  }

  private get state(): GridState {
    const kept = this.host.state.grids?.[this.options.id];
    return kept && kept.uri === this.message?.study.uri ? kept : {};
  }

  /** Repeated clicks on a heading sort ascending, then descending, then in the design's order. */
  private sortBy(key: string): void {
    const { sort } = this.state;
    const isSame = sort?.key === key;
    this.change({ sort: isSame && sort.descending ? undefined : { key, descending: isSame } });
  }

  private change(change: GridState): void {
    const state = { ...this.state, ...change, uri: this.message?.study.uri };
    this.host.saveState({ grids: { ...this.host.state.grids, [this.options.id]: state } });
    this.turnTo(0);
  }

  private turnTo(rowIndex: number): void {
    this.rowIndex = rowIndex;
    this.table.element.scrollTop = 0;
    this.redraw();
  }
}
