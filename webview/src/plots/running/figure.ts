import { withMeasureLabel } from "../../../../server/src/format/labels";
import { formatCount } from "../../../../server/src/format/numbers";
import type { PlotMessage } from "../../../../server/src/protocol/page-messages";
import { Figure } from "../../chart/figure";
import { element, setText } from "../../dom/element";
import { describeFocus, highlightedLine } from "../../host/focus";
import type { Host } from "../../host/host";
import { readTheme } from "../../host/theme";
import { MethodTable } from "../../table/method-table";
import { runningKey } from "./caption";
import { runningConfig } from "./config";
import { isComparison, legendColumns } from "./legend";
import { runningTable } from "./table";

/** The running-estimate plot, with each method's figures beneath it. */
export class RunningFigure {
  private readonly footnote = element("p", { className: "footnote" });
  private readonly legend: MethodTable;
  private readonly figure: Figure;
  readonly element: HTMLElement;

  /** `onPick` gets the index of the line that the user wants highlighted. */
  constructor(
    host: Host,
    private readonly onPick: (index: number) => void,
    ...controls: HTMLElement[]
  ) {
    this.legend = new MethodTable(onPick);
    this.figure = new Figure(host, {
      id: "running",
      title: "Running estimate",
      explanation: "The MCE is within its target once the band fits its bracket.",
      controls,
      legend: element("div", { className: "beneath" }, this.legend.element, this.footnote),
    });
    this.element = this.figure.element;
  }

  /** `isTargetTyped` says that the plot's results were judged against a target that is not the spec's. */
  show(message: PlotMessage, isTargetTyped = false): void {
    const plot = withMeasureLabel(message.plot, message.study);
    const highlighted = highlightedLine(message);
    this.figure.show(message, () => {
      this.legend.show(plot, legendColumns(plot, isTargetTyped), highlighted, readTheme());
      const notes = [
        isComparison(plot) && "* Beyond Monte Carlo error: |z| > 1.96",
        plot.omitted && `Not shown: ${formatCount(plot.omitted)} more, none worse than these`,
      ];
      setText(this.footnote, notes.filter(Boolean).join(". "));
      return {
        caption: describeFocus(message),
        config: (theme) => runningConfig(plot, highlighted, theme),
        methods: plot.lines,
        key: (theme) => runningKey(plot, highlighted, theme),
        table: () => runningTable(plot),
        status: highlighted?.runs && highlighted.runs.length < 2 ? "Needs two files with enough rows" : "",
        onPick: ({ datasetIndex }) => {
          if (datasetIndex < plot.lines.length) this.onPick(datasetIndex);
        },
      };
    });
  }
}
