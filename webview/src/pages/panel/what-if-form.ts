import { VIEW_LIMITS } from "../../../../server/src/protocol/limits";
import type { ParamsOf } from "../../../../server/src/protocol/messages";
import type { PageState, PlotMessage } from "../../../../server/src/protocol/page-messages";
import type { SpecChange } from "../../../../server/src/protocol/problem";
import { resultCount, type Result } from "../../../../server/src/protocol/result";
import type { RunningPlot } from "../../../../server/src/protocol/views";
import { element, setText } from "../../dom/element";
import type { Host } from "../../host/host";
import { LiveQuery } from "../../host/live-query";
import { describeShortfall, readWhatIf, whatIfRecommendation, withWhatIfResults } from "./what-if";

/** What the user has typed, as the page's state keeps it. Its `subject` identifies the study and the measure. */
type TypedValues = NonNullable<PageState["draft"]>;

/** Boxes in which to try a target and a planned R, and a button that writes them to the spec. */
export class WhatIfForm {
  private readonly target = element("input", { spellcheck: false, size: 14 });
  private readonly replicates = element("input", { inputMode: "numeric", size: 7 });
  private readonly writeButton = element("button", { className: "primary" }, "Write to Spec");
  private readonly useRecommendedButton = element("button", { className: "link" }, "Use it");
  private readonly status = element("span", { role: "status" });
  private readonly plan;
  private typed: TypedValues;
  private whatIfResults: Result[] = [];
  readonly element = element(
    "div",
    { className: "trial" },
    element("label", {}, "Target MCE", this.target),
    element("label", {}, "Planned R", this.replicates),
    this.writeButton,
    element("span", {}, this.status, this.useRecommendedButton),
  );

  constructor(
    private readonly host: Host,
    private readonly redraw: () => void,
  ) {
    this.plan = new LiveQuery(
      (params: ParamsOf<"simlens/plan">, signal) => host.ask("simlens/plan", params, signal),
      redraw,
    );
    this.typed = host.state.draft ?? { subject: "" };
    this.target.oninput = () => this.setTyped({ target: this.target.value });
    this.replicates.oninput = () => this.setTyped({ replicates: this.replicates.value });
  }

  /** Returns the plot as judged against the typed target, if there is one, and the what-if R. */
  show({ study, plot, stale }: PlotMessage): { plot: RunningPlot; planned: number | null; isTargetTyped: boolean } {
    const { measure } = plot;
    const { uri } = study;
    const summary = study.measures.find(({ name }) => name === measure);
    const inSpec = summary?.target ?? "";
    this.fillInputs(JSON.stringify([uri, measure]), inSpec, String(study.planned ?? ""));

    const whatIf = readWhatIf(study, measure, this.typed);
    // A plan that has every result serves every scenario, and need not be asked for again.
    const scenario = summary && resultCount(summary.tally) > VIEW_LIMITS.results ? plot.scenario : undefined;
    this.plan.update({ uri, measure, target: whatIf.target, scenario }, study.revision);
    const answer = this.plan.value;
    // The previous results stay until the server answers, so that the plot does not flash at each keystroke.
    if (answer || this.plan.failed) this.whatIfResults = answer?.ok ? answer.value.results : [];

    const refusal = answer && !answer.ok ? answer.message : null;
    const badTarget = whatIf.target !== undefined && refusal !== null;
    const recommendation = (whatIf.error ?? refusal) ? null : whatIfRecommendation(study, measure, this.whatIfResults);
    const shortfall = describeShortfall(study, recommendation, whatIf.replicates);
    setText(this.status, whatIf.error ?? refusal ?? shortfall);
    this.target.ariaInvalid = String(badTarget);
    this.replicates.ariaInvalid = String(whatIf.error !== null);
    this.useRecommendedButton.hidden = shortfall === "";
    this.useRecommendedButton.onclick = () => this.setTyped({ replicates: String(recommendation?.runTo) });
    this.updateWriteButton(uri, stale !== null || whatIf.error !== null || badTarget || !answer ? [] : whatIf.changes);
    const isTargetTyped = whatIf.target !== undefined && this.whatIfResults.length > 0;
    return {
      plot: isTargetTyped ? withWhatIfResults(plot, this.whatIfResults) : plot,
      planned: whatIf.replicates,
      isTargetTyped,
    };
  }

  /** An input shows the spec's value until the user types, and again once the two agree, so that an undo shows. */
  private fillInputs(formKey: string, target: string, replicates: string): void {
    if (formKey !== this.typed.subject) {
      this.typed = { subject: formKey };
      this.whatIfResults = [];
    }
    const inputs = [
      ["target", this.target, target],
      ["replicates", this.replicates, replicates],
    ] as const;
    for (const [name, input, inSpec] of inputs) {
      if (this.typed[name] === inSpec) this.typed[name] = undefined;
      const text = this.typed[name] ?? inSpec;
      if (input.value !== text) input.value = text;
      input.placeholder = inSpec;
    }
    this.host.saveState({ draft: this.typed });
  }

  private updateWriteButton(uri: string, changes: SpecChange[]): void {
    this.writeButton.disabled = changes.length === 0;
    this.writeButton.onclick = () => this.host.post({ type: "edit", uri, changes });
  }

  private setTyped(change: Partial<TypedValues>): void {
    Object.assign(this.typed, change);
    this.redraw();
  }
}
