import { LSPErrorCodes, ResponseError, type CancellationToken, type Connection } from "vscode-languageserver";
import {
  bgpPlot,
  figureData,
  findingsAmong,
  histogramPlot,
  pairPlot,
  planMeasure,
  planStudy,
  planWithoutResults,
  resultGrid,
  runningPlot,
  sePlot,
  worstAmong,
  zipPlot,
  type Analysis,
} from "../../analysis";
import { VIEW_LIMITS } from "../../protocol/limits";
import { refusal, type ParamsOf, type Requests, type ResultOf } from "../../protocol/messages";
import { packGrid } from "../../protocol/packed-grid";
import type { Study } from "../../spec/study";
import { parseTarget, whyTargetIsSuspicious } from "../../spec/target";
import type { Task } from "../../task/task";
import { causeOf } from "../../workspace/errors";
import { createStudy } from "../../workspace/new-study/create-study";
import { saveOutput } from "../../workspace/output/save-file";
import { previewResults } from "../../workspace/preview/results-preview";
import { runTask } from "../../workspace/scheduling/run-task";
import { studyEdits } from "../features/script-edits";
import type { Studies } from "../studies";
import { pathOf, uriOf } from "../uris";

type Handlers = {
  [Method in keyof Requests]: (
    params: ParamsOf<Method>,
    token: CancellationToken,
  ) => ResultOf<Method> | Promise<ResultOf<Method>>;
};

/** Answers the `simlens/…` requests that `protocol/messages.ts` declares, from each study's last good analysis. */
export function registerRequestHandlers(connection: Connection, studies: Studies): void {
  const analysisAt = (uri: string): Analysis | undefined => studies.at(uri)?.snapshot.analysis;
  const runPlotTask = <T>(
    uri: string,
    token: CancellationToken,
    task: (analysis: Analysis) => Task<T>,
  ): Promise<T> | null => {
    const analysis = analysisAt(uri);
    return analysis ? runUntilCancelled(task(analysis), token) : null;
  };

  const handlers: Handlers = {
    "simlens/results": ({ uri, measure }) =>
      worstAmong(analysisAt(uri)?.byMeasure.get(measure) ?? [], VIEW_LIMITS.results).map(({ result }) => result),

    "simlens/findings": ({ uri }) => {
      const snapshot = studies.at(uri)?.snapshot;
      if (!snapshot?.analysis) return null;
      // A stale study shows its last good figures, so it lists what was found in those.
      return findingsAmong(snapshot.state === "stale" ? snapshot.analysis.problems : snapshot.problems);
    },

    "simlens/resultGrid": ({ uri, measures }, token) =>
      runPlotTask(uri, token, (analysis) => resultGrid(analysis, measures)),

    "simlens/packedGrid": ({ uri, measures }, token) =>
      runPlotTask(uri, token, (analysis) => resultGrid(analysis, measures))?.then(packGrid) ?? null,

    "simlens/runningPlot": ({ uri, measure, scenario, byFile }, token) =>
      runPlotTask(uri, token, (analysis) => runningPlot(analysis, measure, scenario, byFile)),

    "simlens/bgpPlot": ({ uri, measure, scenario }, token) =>
      runPlotTask(uri, token, (analysis) => bgpPlot(analysis, measure, scenario)),

    "simlens/zipPlot": ({ uri, scenario, from, measure }, token) =>
      runPlotTask(uri, token, (analysis) => zipPlot(analysis, scenario, from, measure)),

    "simlens/histogramPlot": ({ uri, scenario, measure }, token) =>
      runPlotTask(uri, token, (analysis) => histogramPlot(analysis, scenario, measure)),

    "simlens/sePlot": ({ uri, scenario, measure }, token) =>
      runPlotTask(uri, token, (analysis) => sePlot(analysis, scenario, measure)),

    "simlens/pairPlot": ({ uri, scenario, role, pair, measure }, token) =>
      runPlotTask(uri, token, (analysis) => pairPlot(analysis, scenario, role, pair, measure)),

    "simlens/figure": ({ uri, figure }, token) => runPlotTask(uri, token, (analysis) => figureData(analysis, figure)),

    "simlens/preview": ({ uri }) => {
      const study = studies.at(uri);
      return study ? previewResults(study) : null;
    },

    "simlens/studyPlan": ({ uri }) => {
      const analysis = analysisAt(uri);
      return analysis ? planStudy(analysis) : null;
    },

    "simlens/planAhead": ({ from, expected, target }) => planWithoutResults(from, expected, target),

    "simlens/plan": (params, token) =>
      runPlotTask(params.uri, token, (analysis) => planForTarget(analysis, params)) ??
      refusal("There are no results to plan from."),

    "simlens/newStudy": newStudy,

    "simlens/exportReport": async (request) => (await import("./export-report")).exportReport(connection, request),

    "simlens/exportFigure": async (request) => (await import("./export-figure")).exportFigure(connection, request),

    "simlens/savePlot": (request) => savePlot(studies.at(request.uri)?.snapshot.study, request),

    "simlens/editSpec": ({ uri, changes }) => studyEdits(studies.at(uri), changes),
  };
  for (const [method, handler] of Object.entries(handlers)) connection.onRequest<unknown, unknown>(method, handler);
}

function* planForTarget(
  analysis: Analysis,
  { measure, target: targetText, scenario }: ParamsOf<"simlens/plan">,
): Task<ResultOf<"simlens/plan">> {
  if (targetText === undefined) return yield* planMeasure(analysis, measure, undefined, scenario);
  const target = parseTarget(targetText);
  if (!target.ok) return target;
  const unit = analysis.study.measures.find(({ name }) => name === measure)?.unit;
  const warning = unit && whyTargetIsSuspicious(target.value, unit);
  return warning ? refusal(warning) : yield* planMeasure(analysis, measure, target.value, scenario);
}

async function newStudy({ files, home }: ParamsOf<"simlens/newStudy">): Promise<ResultOf<"simlens/newStudy">> {
  const paths = files.flatMap((uri) => pathOf(uri) ?? []);
  if (paths.length === 0 || paths.length < files.length) return refusal("Choose result files on disk.");
  try {
    const { path, line } = await createStudy(paths, home && pathOf(home));
    return { ok: true, value: { uri: uriOf(path), line } };
  } catch (error) {
    return refusal(causeOf(error));
  }
}

async function savePlot(
  study: Study | undefined,
  { uri, output, content, encoding }: ParamsOf<"simlens/savePlot">,
): Promise<ResultOf<"simlens/savePlot">> {
  const [specPath, path] = [pathOf(uri), pathOf(output)];
  if (specPath === undefined || !study) return refusal("The study is no longer there.");
  if (path === undefined) return refusal("Choose a file on disk.");
  try {
    await saveOutput(path, Buffer.from(content, encoding), { specPath, study, replace: true });
    return { ok: true, value: null };
  } catch (error) {
    return refusal(causeOf(error));
  }
}

async function runUntilCancelled<T>(task: Task<T>, token: CancellationToken): Promise<T> {
  const controller = new AbortController();
  const listener = token.onCancellationRequested(() =>
    controller.abort(new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.")),
  );
  try {
    return await runTask(task, { signal: controller.signal });
  } finally {
    listener.dispose();
  }
}
