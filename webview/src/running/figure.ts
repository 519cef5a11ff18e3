import type { RunningLine, RunningPlot } from "../../../server/src/protocol/views";
import { ChartHost } from "../shared/chart-host";
import { element, setText } from "../shared/dom";
import { showKey } from "../shared/key";
import { MethodTable } from "../shared/method-table";
import { methodStyle } from "../shared/palette";
import "../shared/plot.css";
import type { Theme } from "../shared/theme";
import { runningKey } from "./caption";
import { runningConfig } from "./config";
import { isComparison, legendColumns } from "./legend";

/** The running-estimate plot with its key and legend. The plot takes the height that they leave. */
export class RunningFigure {
  private readonly chart = new ChartHost();
  private readonly key = element("div", { className: "key" });
  private readonly footnote = element("p", { className: "footnote" });
  private readonly legend: MethodTable;
  readonly element = element("div", { className: "plot running" });

  /** `onPick` gets the index of the line that the user wants highlighted. */
  constructor(onPick: (index: number) => void) {
    this.legend = new MethodTable(onPick);
    this.element.append(this.chart.element, this.key, this.legend.element, this.footnote);
  }

  show(plot: RunningPlot, highlighted: RunningLine | undefined, theme: Theme): void {
    showKey(this.key, runningKey(plot, highlighted), methodStyle(highlighted?.colour ?? 0, theme).colour);
    this.legend.show(plot, legendColumns(plot), highlighted, theme);
    setText(this.footnote, isComparison(plot) ? "* Beyond Monte Carlo error: |z| > 1.96" : "");
    this.chart.draw(
      runningConfig(plot, highlighted, theme),
      `Running estimate of ${plot.measure} against the number of replicates`,
    );
  }
}
