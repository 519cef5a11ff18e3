import { basename } from "node:path";
import { awaitsResults, nameOf, notBegunIn, verdictsInBrief, type Analysis } from "../analysis";
import { countedBy } from "../format/counted";
import { recommendationFor } from "../protocol/recommendation";
import { STATUSES, worstOf, type Status } from "../protocol/result";
import type { MeasureSummary, StudySummary } from "../protocol/views";
import type { Measure } from "../spec/study";
import type { StudySnapshot } from "../workspace/live-study";
import { uriOf } from "./uris";

function measureSummary(measure: Measure, analysis: Analysis | undefined): MeasureSummary {
  const { name, unit, target, span } = measure;
  const all = analysis?.byMeasure.get(name) ?? [];
  const { counts, leading } = verdictsInBrief(all);
  const judged = leading.map(({ result }) => result);
  return {
    name,
    label: analysis && all.length > 0 ? nameOf(analysis, measure) : name,
    unit,
    target: target?.text ?? null,
    line: span.start.line,
    tally: counts,
    worst: worstOf(judged) ?? null,
    recommendation: recommendationFor(judged),
  };
}

function statusOf(analysis: Analysis, measures: readonly MeasureSummary[]): Status {
  if (notBegunIn(analysis.declared).length > 0) return "short";
  const status = STATUSES.find((status) => measures.some(({ tally }) => tally[status] > 0)) ?? "none";
  return status === "met" && awaitsResults(analysis) ? "unsure" : status;
}

/** Reduces a study's snapshot to the summary that `simlens/studyChanged` sends to the client. */
export function summaryOf(specPath: string, snapshot: StudySnapshot): StudySummary {
  const { state, study, analysis, problems, revision, readAt, growth } = snapshot;
  const measures = study?.measures.map((measure) => measureSummary(measure, analysis)) ?? [];
  return {
    uri: uriOf(specPath),
    title: study?.title ?? basename(specPath),
    state,
    error: problems.find(({ severity }) => severity === "error") ?? null,
    revision,
    status: analysis ? statusOf(analysis, measures) : "none",
    recommendation: analysis?.recommendation ?? null,
    factors: analysis?.factors ?? { scenario: [], method: [] },
    measures,
    figures: [...(study?.figures ?? [])].map(([name, { value }]) => ({ name, figure: value })),
    cells: analysis?.cellCount ?? 0,
    declared: analysis?.declared.scenarios.length ?? 0,
    notBegun: analysis ? notBegunIn(analysis.declared).length : 0,
    counted: study ? countedBy(study) : "replicate",
    replicates: analysis?.replicates ?? [0, 0],
    planned: study?.replicates?.value ?? null,
    growth,
    readAt,
  };
}
