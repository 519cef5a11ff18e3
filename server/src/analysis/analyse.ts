// One pass over a study: for each scenario check the rows, estimate every measure and judge it; then word the problems.
import { extent, sum } from "d3-array";
import type { Dataset, FileProblem } from "../dataset/dataset";
import { layoutOf } from "../dataset/storage-plan";
import { hasError, type Problem } from "../protocol/problem";
import { recommendationFor } from "../protocol/recommendation";
import { estimateSettingsKey } from "../spec/cache-keys";
import type { Study } from "../spec/study";
import { concatenated, piecewise } from "../task/pieces";
import type { Task } from "../task/task";
import type { Analysis } from "./analysis";
import type { ProblemContext } from "./checks/check";
import { duplicateIdFile } from "./checks/duplicate-replicate";
import { CHECKS } from "./checks/registry";
import { designProblems, matchDesign } from "./declared-design";
import { observedDesignOf } from "./design";
import type { DetailedResult } from "./detailed-result";
import type { AnalysisCache } from "./estimate/cache";
import type { PassKind } from "./estimate/pass";
import { levelProblems } from "./level-problems";
import { limitProblems } from "./limit-problems";
import { cellsOf, runsOf } from "./planning/runs";
import { StudyPass } from "./study-pass";
import { leadingResults } from "./verdicts-in-brief";

const publicPieces = piecewise((piece: readonly DetailedResult[]) => piece.map(({ result }) => result));

export function* analyse(study: Study, dataset: Dataset, cache: AnalysisCache, pass: PassKind): Task<Analysis> {
  const { factors } = layoutOf(study);
  const design = observedDesignOf(study, factors, dataset, (key) => cache.scenarioOf(key));
  const withSpan = (problem: FileProblem): Problem => ({ ...problem, span: problem.span ?? study.resultsSpan });
  const inputProblems = [...dataset.problems.map(withSpan), ...levelProblems(study, design, dataset)];
  if (!hasError(inputProblems)) inputProblems.push(...limitProblems(study, design, dataset));
  // After an error nothing is estimated, since figures from a part of the results could pass for those of the whole.
  const scenarios = hasError(inputProblems) ? [] : design.scenarios;

  const changed = scenarios.filter((scenario) => scenario !== cache.scenarioOf(scenario.key));
  const changedRows = sum(changed, ({ cells }) => sum(cells, ({ size }) => size));
  const settings = estimateSettingsKey(study);
  const studyPass = new StudyPass({ study, dataset, cache, pass, settings, changedRows }, design);
  const byMeasure = yield* studyPass.resultsOf(scenarios);
  const { checks } = studyPass;
  const lists = [...byMeasure.values()];
  const results = concatenated(lists.flatMap((list) => publicPieces(list)));
  const recommendation = recommendationFor(lists.flatMap(leadingResults));

  const context: ProblemContext = { study, factors, dataset, cells: checks.cells, checks, byMeasure, recommendation };
  const declared = matchDesign(study, dataset);
  const problems = [...inputProblems, ...(scenarios.length > 0 ? designProblems(study, declared) : [])];
  for (const check of CHECKS) {
    yield;
    problems.push(...check.problems(context).map(withSpan));
  }
  const [minPresent = 0, maxPresent = 0] =
    study.cluster.length > 0
      ? extent(cellsOf(scenarios), (member) => runsOf({ study, dataset, checks }, member).present)
      : extent(context.cells, ({ present }) => present);
  return {
    study,
    dataset,
    cache,
    design,
    declared,
    checks,
    factors,
    cellCount: dataset.cells.length,
    replicates: [minPresent, maxPresent],
    byMeasure,
    results,
    recommendation,
    problems: problems.filter(({ code }) => !study.ignore.includes(code)),
    duplicateIdFile: duplicateIdFile(context),
    provisional: studyPass.isProvisional,
  };
}
