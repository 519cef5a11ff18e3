import type { ResultGrid } from "./grid";
import type { Span, SpecChange } from "./problem";
import type { HistogramPlot, PairedRole, PairPlot, ScenarioParams, SePlot, ZipPlot } from "./replicate-plots";
import type { ReportRequest } from "./report";
import type { Cell, Result } from "./result";
import type { BgpPlot, MeasurePlan, RunningPlot, StudyPlan, StudySummary } from "./views";

/** An answer, or a sentence for the user that says why there is none. */
export type Answer<T> = { ok: true; value: T } | { ok: false; message: string };

export interface TextChange {
  span: Span;
  text: string;
}

/** A new number in a study's script. */
export interface ScriptEdit extends TextChange {
  uri: string;
  /** What the span holds, so that a client can tell whether its text is the server's. */
  replaces: string;
}

/** Sent by the server. `uri` is always a spec's. */
export interface Notifications {
  "simlens/studyChanged": StudySummary;
  "simlens/studyRemoved": { uri: string };
}

/** Sent by the client. */
export interface Requests {
  /** One measure in every cell, worst first. */
  "simlens/results": { params: { uri: string; measure: string }; result: Result[] };
  "simlens/resultGrid": { params: { uri: string; measures: string[] }; result: ResultGrid | null };
  /** Without a `scenario`, or with one that is gone, the plot is of the worst one. */
  "simlens/runningPlot": {
    params: { uri: string; measure: string; scenario?: Cell; byFile?: boolean };
    result: RunningPlot | null;
  };
  /** It resamples, so it can take seconds. Cancel it when its answer is no longer wanted. */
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
  "simlens/studyPlan": { params: { uri: string }; result: StudyPlan | null };
  /** R before there are results. `expected` is a proportion or an SD, and both it and `target` are as typed. */
  "simlens/planAhead": {
    params: { from: "proportion" | "sd"; expected: string; target: string };
    result: Answer<number>;
  };
  /** `target` is written as in a spec; without it the spec's own is used. */
  "simlens/plan": { params: { uri: string; measure: string; target?: string }; result: Answer<MeasurePlan> };
  /** The edits that make the changes, against the spec's present text, saved or not. */
  "simlens/editSpec": {
    params: { uri: string; changes: SpecChange[] };
    result: Answer<TextChange[]> & { script?: ScriptEdit };
  };
  /** Writes a report from a fresh, full analysis. `open` counts the results that are short or unsure. */
  "simlens/exportReport": { params: ReportRequest; result: Answer<{ open: number }> };
  /** Writes a plot's picture or data, unless `output` is one of the study's own files or would be read as results. */
  "simlens/savePlot": {
    params: { uri: string; output: string; content: string; encoding: "utf8" | "base64" };
    result: Answer<null>;
  };
  /** Writes a new spec for result files. `home` is their workspace folder, and `line` is that of the true value. */
  "simlens/newStudy": { params: { files: string[]; home?: string }; result: Answer<{ uri: string; line: number }> };
}

export type ParamsOf<Method extends keyof Requests> = Requests[Method]["params"];
export type ResultOf<Method extends keyof Requests> = Requests[Method]["result"];
