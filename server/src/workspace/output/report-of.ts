import { sum } from "d3-array";
import { dirname, resolve } from "node:path";
import { hasResults, type Analysis } from "../../analysis";
import { formatCount } from "../../format/numbers";
import { LIMITS } from "../../protocol/limits";
import type { ReportOptions } from "../../protocol/report";
import { withMeasures } from "../../report/chosen-measures";
import { plannedFigures } from "../../report/figures";
import { renderReport } from "../../report/render";
import type { AdaptiveRun } from "../../report/stopping";
import { RunRecord } from "../run/record";
import { runTask } from "../scheduling/run-task";
import { drawFigures } from "./report-figures";

/** A record says nothing of results that have been deleted since, and made in some other way. */
function adaptiveRunOf({ dataset }: Analysis, specPath: string): AdaptiveRun | undefined {
  const record = new RunRecord(specPath);
  const pathOf = (name: string): string => resolve(dirname(specPath), name);
  const paths = new Set(dataset.files.map(({ name }) => pathOf(name)));
  const tasks = record.entries("done").filter(({ attempt }) => paths.has(pathOf(attempt.task.output)));
  if (tasks.length === 0) return undefined;
  return {
    isByScenario: tasks.some(({ attempt }) => Object.keys(attempt.task.scenario).length > 0),
    unfinished: sum(record.entries("started", "failed"), ({ attempt }) => attempt.task.count),
  };
}

export async function reportOf(whole: Analysis, specPath: string, options: ReportOptions): Promise<string> {
  if (!hasResults(whole)) throw new Error("There are no results to report yet.");
  const analysis = withMeasures(whole, options.measures);
  const { length } = analysis.results;
  if (length > LIMITS.resultsInAReport) {
    throw new Error(
      `This report would have ${formatCount(length)} results, and the limit is ${formatCount(LIMITS.resultsInAReport)}. Report fewer measures, or take them all from "simlens check --format json".`,
    );
  }
  const figures = options.format === "html" ? await drawFigures(whole, plannedFigures(analysis)) : undefined;
  return runTask(renderReport({ analysis, whole, run: adaptiveRunOf(whole, specPath), figures }, options));
}
