import {
  bgpOf,
  hasResults,
  lacksListedLevel,
  planStudy,
  sampleLookup,
  projectedMce,
  type Analysis,
} from "../../analysis";
import { countedBy } from "../../format/counted";
import { explainRecommendation } from "../../format/explanation";
import { scenarioLabel } from "../../format/labels";
import { explainAssumed, NOT_BEGUN } from "../../format/not-begun";
import { formatCount, formatMce, formatNumber, plural } from "../../format/numbers";
import { describeRequired } from "../../format/phrases";
import { describeRecommendation, planAdvice, type Advice } from "../../format/recommendation";
import { recommendationFor } from "../../protocol/recommendation";
import { isOpen, remainingReplicates, type Result } from "../../protocol/result";
import type { Bgp, ScenarioPlan, StudyPlan } from "../../protocol/views";
import { asStepOf, type Task } from "../../task/task";
import { checkStudy, type CheckOutcome } from "../../workspace/check-study";
import { withProgress } from "../../workspace/scheduling/progress";
import { runTask } from "../../workspace/scheduling/run-task";
import { EXIT } from "../exit-codes";
import { conclusionOf } from "../output/conclusion";
import { jsonOutput, type OutputOptions } from "../output/json";
import { pageLines, screenFor, type Page } from "../output/page";
import { countOrBlank, identityColumns, numericColumn, unitsOf, verdictColumns } from "../output/result-columns";
import { renderTable, type TerminalColumn } from "../output/table";
import { printLines, terminalProgress } from "../output/terminal";
import { specPathOf } from "../path-arguments";
import {
  designPlanSentences,
  planForDesign,
  planFromTargets,
  TARGET_PLAN_COLUMNS,
  targetPlanSentences,
} from "./plan-without-results";

/** A result with its bootstrap grouping prediction (BGP), and the MCE that this projects at the R of `--at`. */
type ResultWithBgp = Result & { bgp?: Bgp; projected?: number | null };

function* fitBgpToAll(analysis: Analysis, at?: number): Task<ResultWithBgp[]> {
  const detailedResults = [...analysis.byMeasure.values()].flat();
  const fitted: ResultWithBgp[] = detailedResults.map(({ result }) => result);
  const sampleOf = sampleLookup(analysis);
  for (const [index, detailed] of detailedResults.entries()) {
    if (detailed.result.status === "none") continue;
    const bgp = yield* asStepOf(bgpOf(analysis, detailed, sampleOf), index, detailedResults.length);
    fitted[index] = {
      ...detailed.result,
      bgp,
      projected: at && projectedMce(detailed.result, bgp.slope, at),
    };
  }
  return fitted;
}

function planColumns(analysis: Analysis, at?: number): TerminalColumn<ResultWithBgp>[] {
  const unitOf = unitsOf(analysis);
  const projected = (row: ResultWithBgp): string => formatMce(row.projected ?? null, unitOf(row), row.target);
  return [
    ...identityColumns(analysis),
    numericColumn("R now", ({ replicates }) => formatCount(replicates)),
    ...verdictColumns(analysis),
    numericColumn("Launch more", (row) => countOrBlank(remainingReplicates(row))),
    numericColumn("R⁺ (90% range)", (row) => describeRequired(row) ?? ""),
    numericColumn<ResultWithBgp>("BGP slope", (row) => formatNumber(row.bgp?.slope ?? null, unitOf(row))),
    numericColumn<ResultWithBgp>("BGP R⁺", ({ bgp }) => countOrBlank(bgp?.required ?? null)),
    ...(at ? [numericColumn(`MCE at ${formatCount(at)}`, projected)] : []),
  ];
}

function scenarioTable({ scenarios, more, assumed }: StudyPlan, { factors }: Analysis): string[] {
  if (more.tailored === more.uniform && assumed === null) return [];
  const columns: TerminalColumn<ScenarioPlan>[] = [
    { heading: "Scenario", align: "left", text: ({ scenario }) => scenarioLabel(scenario, factors) },
    numericColumn("Run so far", ({ runs, notBegun }) => (notBegun ? NOT_BEGUN : formatCount(runs))),
    numericColumn("Run to", ({ launch, notBegun }) => `${notBegun ? "assumed " : ""}${formatCount(launch)}`),
    numericColumn("Launch more", ({ runs, launch }) => formatCount(launch - runs)),
  ];
  return renderTable(columns, scenarios);
}

function planSentences(advice: Advice, studyPlan: StudyPlan, analysis: Analysis): string[] {
  const { scenarios, more } = studyPlan;
  const isPartial =
    lacksListedLevel(analysis) || analysis.results.some((result) => isOpen(result) && result.recommended === null);
  const inAll = scenarios.length > 1 ? ` in all, over ${plural(scenarios.length, "scenario")}` : "";
  const saved = more.uniform - more.tailored;
  const saving = `Running each scenario only as far as it needs takes ${formatCount(more.tailored)} more, which saves ${formatCount(saved)} (${formatNumber(saved / more.uniform, "percent", 2)}).`;
  return [
    `${describeRecommendation(advice)}. That is ${plural(more.uniform, `more ${countedBy(analysis.study)}`)}${inAll}.`,
    ...explainAssumed(studyPlan),
    ...(isPartial ? ["This leaves out the targets that have no R⁺ so far."] : []),
    ...(saved > 0 ? [saving] : []),
  ];
}

/** A plan as JSON fields, and as text. */
interface PlanOutput extends Omit<Page<ResultWithBgp>, "outcome" | "specPath"> {
  fields: object;
}

async function present(outcome: CheckOutcome, at?: number): Promise<PlanOutput> {
  const { analysis } = outcome;
  if (!analysis) return { fields: { plan: null }, closing: [conclusionOf(outcome).sentence] };
  if (!hasResults(analysis)) {
    const targetPlans = planFromTargets(analysis.study);
    const tables = targetPlans.length > 0 ? [renderTable(TARGET_PLAN_COLUMNS, targetPlans)] : [];
    const designPlan = planForDesign(targetPlans, analysis);
    return {
      fields: { plan: null, ahead: targetPlans, ...(designPlan && { design: designPlan }) },
      details: tables,
      closing: [
        ...targetPlanSentences(targetPlans, analysis.study),
        ...designPlanSentences(designPlan, analysis.study),
      ],
    };
  }
  const results = await withProgress(terminalProgress("Resampling"), (onProgress) =>
    runTask(fitBgpToAll(analysis, at), { onProgress }),
  );
  const studyPlan = planStudy(analysis);
  const withTargets = results.filter(({ bgp }) => bgp);
  const recommendation = recommendationFor(results);
  const advice = planAdvice(studyPlan, recommendation);
  const driver = results.find((result) => result === recommendation?.driver);
  return {
    fields: { results, plan: studyPlan },
    table: withTargets.length > 0 ? { columns: planColumns(analysis, at), rows: withTargets } : undefined,
    details: [scenarioTable(studyPlan, analysis)],
    explanation:
      recommendation?.runTo === studyPlan.launch
        ? explainRecommendation(recommendation, analysis.factors, driver?.bgp)
        : [],
    closing: advice ? planSentences(advice, studyPlan, analysis) : [conclusionOf(outcome).sentence],
  };
}

export async function plan(spec: string, { format, all }: OutputOptions, at?: number): Promise<void> {
  const specPath = specPathOf(spec);
  const outcome = await checkStudy(specPath, terminalProgress);
  const { fields, ...text } = await present(outcome, at);
  process.exitCode = outcome.analysis ? EXIT.ok : EXIT.error;
  if (format === "json") printLines(jsonOutput(outcome, specPath, fields));
  else {
    // The table already shows which results have too few replicates.
    const problems = outcome.problems.filter(({ code }) => code !== "too-few-replicates");
    printLines(pageLines({ ...text, outcome: { ...outcome, problems }, specPath }, screenFor("plan", all)));
  }
}
