import type { RunningLine, RunningPlot } from "../../../server/src/protocol/views";
import { ChartHost } from "../shared/chart-host";
import { element } from "../shared/dom";
import { methodStyle } from "../shared/palette";
import type { Theme } from "../shared/theme";
import { runningKey } from "./caption";
import { runningConfig } from "./config";
import "./figure.css";
import { Legend } from "./legend";

/** The running-estimate plot with its key and legend. The plot takes the height that they leave. */
export class RunningFigure {
  private readonly chart = new ChartHost();
  private readonly key = element("div", { className: "key" });
  private readonly legend: Legend;
  readonly element: HTMLElement;

  /** `onPick` gets the index of the line that the user wants highlighted. */
  constructor(onPick: (index: number) => void) {
    this.legend = new Legend(onPick);
    this.element = element("div", { className: "running" }, this.chart.element, this.key, this.legend.element);
  }

  show(plot: RunningPlot, highlighted: RunningLine | undefined, theme: Theme): void {
    this.key.style.setProperty("--method", methodStyle(highlighted?.colour ?? 0, theme).colour);
    this.key.replaceChildren(
      ...runningKey(plot, highlighted).map(({ mark, text }) => element("span", { className: mark }, text)),
    );
    this.legend.show(plot, highlighted, theme);
    this.chart.draw(
      runningConfig(plot, highlighted, theme),
      `Running estimate of ${plot.measure} against the number of replicates`,
    );
  }
}
