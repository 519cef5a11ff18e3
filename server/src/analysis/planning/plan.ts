import { group, groups, max, min, rollup, sum } from "d3-array";
import { VIEW_LIMITS } from "../../protocol/limits";
import { refusal, type Answer } from "../../protocol/messages";
import { recommendationFor } from "../../protocol/recommendation";
import { pickLevels, worstFirst, type Cell, type Result } from "../../protocol/result";
import type { MeasurePlan, ScenarioPlan, StudyPlan } from "../../protocol/views";
import type { Target } from "../../spec/study";
import type { Analysis } from "../analysis";
import { notBegunIn } from "../declared-design";
import { settingFactorsOf } from "../design";
import { plottedInScenario } from "../lookup";
import type { Member } from "../result-groups";
import { judge } from "../verdict/verdict";
import { assumedNeed } from "./assumed-need";
import { cellsOf, resultsBySetting, runsOf } from "./runs";

/** How many replicates one measure needs, for the given target or else the spec's. */
export function planMeasure({ byMeasure, study }: Analysis, name: string, givenTarget?: Target): Answer<MeasurePlan> {
  const detailed = byMeasure.get(name);
  if (!detailed) return refusal(`The study has no measure "${name}".`);
  if (detailed.length === 0) return refusal(`There are no results for ${name} to plan from yet.`);
  const { measure } = detailed[0];
  const target = givenTarget ?? measure.target;
  if (!target) return refusal(`${name} has no target. Give the largest MCE that you can accept.`);
  if (target.kind === "sd_fraction" && !study.roles.estimate) {
    return refusal(`An sd_fraction target needs the "estimate" role under "columns".`);
  }
  const results = detailed.map(({ result, estimate, verdictInputs }) =>
    givenTarget ? { ...result, ...judge(estimate, target, verdictInputs).verdict } : result,
  );
  const launch = recommendationFor(results)?.runTo ?? max(results, ({ recommended }) => recommended) ?? null;
  return { ok: true, value: { measure: name, unit: measure.unit, results: results.sort(worstFirst), launch } };
}

/** The plan with no more results than a view can take. Those that stay give the same recommendation as all do. */
export function planForView(analysis: Analysis, plan: MeasurePlan, scenario?: Cell): MeasurePlan {
  const { results } = plan;
  if (results.length <= VIEW_LIMITS.results) return plan;
  const deciding = [results, results.filter(({ isStage }) => isStage)].map((own) => recommendationFor(own)?.driver);
  const plotted = scenario ? plottedInScenario(analysis, plan.measure, scenario).results : [];
  const byCell = group(plotted, ({ result }) => result.cell);
  const isPlotted = ({ cell, versus }: Result): boolean =>
    byCell.get(cell)?.some(({ result }) => result.versus === versus) ?? false;
  const kept = results.filter((result, i) => i < VIEW_LIMITS.results || deciding.includes(result) || isPlotted(result));
  return { ...plan, results: kept };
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
