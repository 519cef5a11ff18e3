import type { ParamsOf } from "../../../server/src/protocol/messages";
import { BgpFigure } from "../bgp/figure";
import { project } from "../bgp/projection";
import { RunningFigure } from "../running/figure";
import { element } from "../shared/dom";
import { highlightedLine } from "../shared/focus-pickers";
import type { Host } from "../shared/host";
import { LiveQuery } from "../shared/live-query";
import type { PlotMessage } from "../shared/messages";
import type { Theme } from "../shared/theme";
import { Frame, section } from "./frame";
import { TrialForm } from "./trial-form";

/** The running estimate and the BGP plot, both for the target and R that are being tried. */
export class EnoughSection {
  private readonly form: TrialForm;
  private readonly running: RunningFigure;
  private readonly runningFrame: Frame;
  private readonly bgp: BgpFigure;
  private readonly bgpFrame: Frame;
  private readonly fits;
  readonly element: HTMLElement;

  constructor(host: Host, redraw: () => void, highlight: (index: number) => void) {
    const byFile = element("input", { type: "checkbox", checked: host.state.byFile ?? false });
    byFile.onchange = () => {
      host.remember({ byFile: byFile.checked });
      host.post({ type: "ready", byFile: byFile.checked });
    };
    this.fits = new LiveQuery(
      (params: ParamsOf<"simlens/bgpPlot">, signal) => host.ask("simlens/bgpPlot", params, signal),
      redraw,
    );
    this.form = new TrialForm(host, redraw);
    this.running = new RunningFigure(highlight);
    this.bgp = new BgpFigure(highlight);
    const overlay = element("label", {}, byFile, "Each file as a run");
    this.runningFrame = new Frame("Running estimate", this.running.element, overlay);
    this.bgpFrame = new Frame("Projected MCE (BGP plot)", this.bgp.element);
    this.element = section("How many replicates are enough?", this.form.element, this.runningFrame, this.bgpFrame);
  }

  show(shown: PlotMessage, theme: Theme): void {
    const { study, plot } = shown;
    this.fits.want({ uri: study.uri, measure: plot.measure, scenario: plot.scenario }, study.revision);
    const { judged, planned } = this.form.show(shown);
    const projection = project(plot, this.fits.value?.lines ?? [], judged, planned);
    const highlighted = highlightedLine(shown);
    const index = plot.lines.findIndex((line) => line === highlighted);

    // The running plot keeps the spec's target: its legend gives verdicts, which a trial must not seem to change.
    this.running.show(plot, highlighted, theme);
    const hasTooFewRuns = highlighted?.runs !== undefined && highlighted.runs.length < 2;
    this.runningFrame.setStatus(hasTooFewRuns ? "Needs two files with enough rows" : "");
    this.bgp.show(projection, projection.lines[index], theme);
    this.bgpFrame.setStatus(this.fitStatus(), this.fits.value === undefined && !this.fits.failed);
  }

  private fitStatus(): string {
    const { value, failed, behind } = this.fits;
    if (failed) return "The fit failed. The Simlens output channel says why.";
    if (value === undefined) return "Resampling…";
    if (behind) return "Updating the fit…";
    return value?.lines.some(({ bgp }) => bgp.slope) ? "" : "No fit: the MCE is 0 or not known yet";
  }
}
