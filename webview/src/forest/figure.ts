import { formatCount } from "../../../server/src/protocol/format";
import type { ResultGrid } from "../../../server/src/protocol/grid";
import { isScenario } from "../grid/arrange";
import { selectPoint } from "../grid/chosen";
import { gridTable } from "../grid/values";
import { element } from "../shared/dom";
import { Figure } from "../shared/figure/figure";
import type { Notice, Picture } from "../shared/figure/picture";
import { focusOf } from "../shared/focus-pickers";
import type { Host } from "../shared/host";
import type { PlotMessage } from "../shared/messages";
import { PRINT_THEME } from "../shared/theme";
import { forestConfig, forestHeight, forestKey, linesPerScenario } from "./config";

const LINES_PER_PAGE = 25;

/** The lollipop plot of the scenarios around the chosen one, in the table's order. */
export class ForestFigure {
  private readonly previous = element("button", { className: "tool", title: "Previous scenarios" }, "‹ Previous");
  private readonly next = element("button", { className: "tool", title: "Next scenarios" }, "Next ›");
  private readonly pager = element("span", { hidden: true }, this.previous, this.next);
  private readonly figure: Figure;
  readonly element: HTMLElement;

  constructor(private readonly host: Host) {
    this.figure = new Figure(host, {
      id: "forest",
      title: "Lollipop plot",
      explanation: "Each value with its 95% Monte Carlo interval.",
      zoom: ["x"],
      controls: [this.pager],
    });
    this.element = this.figure.element;
  }

  show(shown: PlotMessage, grid: ResultGrid | Notice): void {
    this.figure.show(shown, () => ("notice" in grid ? grid : this.picture(shown, grid)));
  }

  private picture(shown: PlotMessage, grid: ResultGrid): Picture {
    const { study, plot } = shown;
    const { rows } = grid;
    const size = Math.max(1, Math.floor(LINES_PER_PAGE / linesPerScenario(grid)));
    const start =
      size *
      Math.floor(
        Math.max(
          0,
          rows.findIndex((row) => isScenario(row, plot.scenario)),
        ) / size,
      );
    const page = { ...grid, rows: rows.slice(start, start + size) };
    const range = `scenarios ${formatCount(start + 1)}–${formatCount(start + page.rows.length)} of ${formatCount(rows.length)}`;
    this.pager.hidden = rows.length <= size;
    for (const [button, row] of [
      [this.previous, start - size],
      [this.next, start + size],
    ] as const) {
      button.disabled = row < 0 || row >= rows.length;
      button.onclick = () =>
        this.host.post({ type: "select", focus: { ...focusOf(shown), scenario: rows[row].scenario } });
    }
    return {
      subject: this.pager.hidden ? plot.measure : `${plot.measure}, ${range}`,
      status: this.pager.hidden ? "" : range,
      config: (theme) => forestConfig(page, theme === PRINT_THEME ? undefined : plot.scenario, theme),
      key: (theme) => forestKey(page, theme),
      table: () => gridTable(page),
      height: forestHeight(page),
      onPick: (point) => selectPoint(this.host, study, page, point),
    };
  }
}
