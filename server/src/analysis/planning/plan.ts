import { groups, max, min, rollup, sum } from "d3-array";
import { VIEW_LIMITS } from "../../protocol/limits";
import { refusal, type Answer } from "../../protocol/messages";
import { recommendationFor } from "../../protocol/recommendation";
import { pickLevels, worstFirst, type Cell, type Result } from "../../protocol/result";
import type { MeasurePlan, ScenarioPlan, StudyPlan } from "../../protocol/views";
import type { Target } from "../../spec/study";
import type { Task } from "../../task/task";
import type { Analysis } from "../analysis";
import { notBegunIn } from "../declared-design";
import { settingFactorsOf } from "../design";
import { plottedInScenario } from "../lookup";
import type { Member } from "../result-groups";
import { judge } from "../verdict/verdict";
import { WorstResults } from "../worst-results";
import { assumedNeed } from "./assumed-need";
import { cellsOf, resultsBySetting, runsOf } from "./runs";

const RESULTS_PER_STEP = 2000;

/** The results that alone give the recommendation of them all. */
function decidingAmong(results: readonly Result[]): Result[] {
  return [results, results.filter(({ isStage }) => isStage)].flatMap((own) => recommendationFor(own)?.driver ?? []);
}

/**
 * How many replicates one measure needs, for the given target or else the spec's. Of more results than a view can take,
 * the plan has the worst, those that decide it, and those in the running plot of `scenario`.
 */
export function* planMeasure(
  analysis: Analysis,
  name: string,
  givenTarget?: Target,
  scenario?: Cell,
): Task<Answer<MeasurePlan>> {
  const { byMeasure, study } = analysis;
  const detailed = byMeasure.get(name);
  if (!detailed) return refusal(`The study has no measure "${name}".`);
  if (detailed.length === 0) return refusal(`There are no results for ${name} to plan from yet.`);
  const { measure } = detailed[0];
  const target = givenTarget ?? measure.target;
  if (!target) return refusal(`${name} has no target. Give the largest MCE that you can accept.`);
  if (target.kind === "sd_fraction" && !study.roles.estimate) {
    return refusal(`An sd_fraction target needs the "estimate" role under "columns".`);
  }
  const worst = new WorstResults(VIEW_LIMITS.results, (result: Result) => result);
  const plotted = new Set(scenario ? plottedInScenario(analysis, name, scenario).results : []);
  const shown: Result[] = [];
  let deciding: Result[] = [];
  let most: number | undefined;
  for (let from = 0; from < detailed.length; from += RESULTS_PER_STEP) {
    const results = detailed.slice(from, from + RESULTS_PER_STEP).map((own) => {
      const result = { ...own.result, ...judge(own.estimate, target, own.verdictInputs).verdict };
      if (plotted.has(own)) shown.push(result);
      return result;
    });
    worst.addAll(results);
    deciding = decidingAmong([...deciding, ...results]);
    most = max([most, max(results, ({ recommended }) => recommended)], (count) => count);
    yield;
  }
  const results = [...new Set([...worst.sorted(), ...deciding, ...shown])].sort(worstFirst);
  const launch = recommendationFor(deciding)?.runTo ?? most ?? null;
  return { ok: true, value: { measure: name, unit: measure.unit, results, launch } };
}

/**
 * How far a scenario has been run, which is as far as its least-run cell shows. Where every measure is across the
 * estimands, they may lack rows by design, as the later looks of a trial do, and a method's fullest one shows it.
 */
function leastRun(analysis: Analysis, cells: readonly Member[], field: "present" | "runs"): number {
  const { study, factors } = analysis;
  const estimand = factors.scenario.at(study.scenario.length);
  const isAcrossEstimands = study.measures.every(({ across }) => across?.some((factor) => factor === estimand));
  const counts = rollup(
    cells,
    (own) => max(own, (member) => runsOf(analysis, member)[field]),
    ({ cell }) => (isAcrossEstimands ? cell.methodKey : cell.key),
  );
  return min(counts.values(), (count) => count) ?? 0;
}

function planBegun(analysis: Analysis): ScenarioPlan[] {
  const { study, design, results } = analysis;
  if (results.length === 0) return [];
  const resultsOf = resultsBySetting(analysis);
  return groups(cellsOf(design.scenarios), ({ cell }) => cell.settingKey).map(([setting, cells]) => {
    const [present, runs] = (["present", "runs"] as const).map((field) => leastRun(analysis, cells, field));
    return {
      scenario: pickLevels(cells[0].scenario.levels, settingFactorsOf(study)),
      present,
      runs,
      launch: Math.max(runs, recommendationFor(resultsOf.get(setting) ?? [])?.runTo ?? 0),
    };
  });
}

function planNotBegun(analysis: Analysis): ScenarioPlan[] {
  const notBegun = notBegunIn(analysis.declared);
  if (notBegun.length === 0) return [];
  const launch = assumedNeed(analysis);
  return notBegun.map((scenario) => ({ scenario, present: 0, runs: 0, launch, notBegun: true }));
}

/** The R that meets every target, both for the study as a whole and for each scenario alone. */
export function planStudy(analysis: Analysis): StudyPlan {
  const notBegun = planNotBegun(analysis);
  const scenarios = [...planBegun(analysis), ...notBegun];
  const assumed = notBegun.at(0)?.launch ?? null;
  const { runTo = null, driver = null } = analysis.recommendation ?? {};
  const launch = max([runTo, assumed], (count) => count) ?? null;
  const more = {
    uniform: sum(scenarios, ({ runs }) => Math.max(0, (launch ?? 0) - runs)),
    tailored: sum(scenarios, (scenario) => scenario.launch - scenario.runs),
  };
  return { launch, driver, assumed, scenarios, more };
}
