// The custom LSP messages between the editor and the server. Their names and their fields are public.
import type { FigureDefinition } from "./figures/definition";
import type { FigureData } from "./figures/figure-data";
import type { FigureRequest, SavedFigure } from "./figures/files";
import type { ResultGrid } from "./grid";
import type { PackedGrid } from "./packed-grid";
import type { ResultsPreview } from "./preview";
import type { Problem, Span, SpecChange } from "./problem";
import type { HistogramPlot, PairedRole, PairPlot, ScenarioParams, SePlot, ZipPlot } from "./replicate-plots";
import type { ReportRequest } from "./report";
import type { Cell, Result } from "./result";
import type { BgpPlot, MeasurePlan, RunningPlot, StudyPlan, StudySummary } from "./views";

/** A value, or a refusal with a sentence that tells the user why there is none. */
export type Answer<T> = { ok: true; value: T } | { ok: false; message: string };

export const refusal = (message: string): Answer<never> => ({ ok: false, message });

export interface TextChange {
  span: Span;
  text: string;
}

/** An edit that writes a new planned R into a study's script. */
export interface ScriptEdit extends TextChange {
  uri: string;
  /** The text that the server found in the span, so that a client can tell whether the script has changed since. */
  replaces: string;
}

/** The notifications that the server sends. In each, `uri` is that of a spec. */
export interface Notifications {
  "simlens/studyChanged": StudySummary;
  "simlens/studyRemoved": { uri: string };
}

/** The requests that the client sends, each with its parameters and its result. */
export interface Requests {
  /** Returns one measure's result in every cell, worst first. Of more than `VIEW_LIMITS.results`, it is the worst. */
  "simlens/results": { params: { uri: string; measure: string }; result: Result[] };
  /** Returns the study's problems, but for errors and those that only ask for more replicates. Warnings come first. */
  "simlens/findings": { params: { uri: string }; result: Problem[] | null };
  "simlens/resultGrid": { params: { uri: string; measures: string[] }; result: ResultGrid | null };
  /** Returns the same grid in a fraction of the bytes. */
  "simlens/packedGrid": { params: { uri: string; measures: string[] }; result: PackedGrid | null };
  /** Without a `scenario`, or with one that no longer exists, the plot shows the worst scenario. */
  "simlens/runningPlot": {
    params: { uri: string; measure: string; scenario?: Cell; byFile?: boolean };
    result: RunningPlot | null;
  };
  /** This plot resamples, so it can take seconds. Cancel the request when its answer is no longer needed. */
  "simlens/bgpPlot": { params: { uri: string; measure: string; scenario?: Cell }; result: BgpPlot | null };
  /** `from` is the centile at which to start, as a fraction. */
  "simlens/zipPlot": { params: ScenarioParams & { from: number }; result: Answer<ZipPlot> | null };
  "simlens/histogramPlot": { params: ScenarioParams; result: Answer<HistogramPlot> | null };
  "simlens/sePlot": { params: ScenarioParams; result: Answer<SePlot> | null };
  /** `pair` has two methods' labels. Without it, the plot is of the first other method against the reference. */
  "simlens/pairPlot": {
    params: ScenarioParams & { role: PairedRole; pair?: [string, string] };
    result: Answer<PairPlot> | null;
  };
  /** Returns the data of a figure. It can take seconds, so cancel the request when its answer is no longer needed. */
  "simlens/figure": { params: { uri: string; figure: FigureDefinition }; result: Answer<FigureData> | null };
  /** Returns the first rows under the roles that the spec's present text gives them, even if that text has errors. */
  "simlens/preview": { params: { uri: string }; result: ResultsPreview | null };
  "simlens/studyPlan": { params: { uri: string }; result: StudyPlan | null };
  /**
   * Returns the required R before there are results. `expected` is a proportion or an SD. Both it and `target` are the
   * text that the user typed.
   */
  "simlens/planAhead": {
    params: { from: "proportion" | "sd"; expected: string; target: string };
    result: Answer<number>;
  };
  /**
   * Plans one measure. `target` is written as in a spec, and defaults to the measure's target in the spec. Of more than
   * `VIEW_LIMITS.results`, it has the worst, those that decide the plan, and those in the running plot of `scenario`.
   */
  "simlens/plan": {
    params: { uri: string; measure: string; target?: string; scenario?: Cell };
    result: Answer<MeasurePlan>;
  };
  /** Returns the text edits that make the changes in the spec's present text, saved or not. */
  "simlens/editSpec": {
    params: { uri: string; changes: SpecChange[] };
    result: Answer<TextChange[]> & { script?: ScriptEdit };
  };
  /** Writes a report from a fresh, full analysis. `open` counts the results that are short or unsure. */
  "simlens/exportReport": { params: ReportRequest; result: Answer<{ open: number }> };
  /** Writes a figure as SVG or PDF, from a fresh, full analysis. It replaces any file but the study's own. */
  "simlens/exportFigure": { params: FigureRequest; result: Answer<SavedFigure> };
  /** Writes a plot's picture or data, unless `output` is one of the study's files or would be read as results. */
  "simlens/savePlot": {
    params: { uri: string; output: string; content: string; encoding: "utf8" | "base64" };
    result: Answer<null>;
  };
  /**
   * Writes a new spec for result files. `home` is their workspace folder, and `line` is where the spec gives or asks
   * for the true value.
   */
  "simlens/newStudy": { params: { files: string[]; home?: string }; result: Answer<{ uri: string; line: number }> };
}

export type ParamsOf<Method extends keyof Requests> = Requests[Method]["params"];
export type ResultOf<Method extends keyof Requests> = Requests[Method]["result"];
