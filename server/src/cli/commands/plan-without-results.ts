// Plans made before there are any results.
import { planWithoutResults, type Analysis } from "../../analysis";
import { countedBy } from "../../format/counted";
import { formatCount, formatNumber, plural } from "../../format/numbers";
import type { Measure, Study } from "../../spec/study";
import { jsonLines, type Format } from "../output/json";
import { countOrBlank, numericColumn } from "../output/result-columns";
import type { TerminalColumn } from "../output/table";
import { printable, printLines } from "../output/terminal";

const WORST_CASE = { proportion: "0.5", text: "a proportion of 50%, the worst case" };

export function planFromGuess(
  target: string,
  { proportion, sd }: { proportion?: string; sd?: string },
  format: Format,
): void {
  if (proportion === undefined && sd === undefined && !/^[^:=]*%\s*$/.test(target)) {
    throw new Error("Add --sd or --proportion. Only a target that is a percentage, such as 0.5%, can do without.");
  }
  const answer = planWithoutResults(
    sd === undefined ? "proportion" : "sd",
    sd ?? proportion ?? WORST_CASE.proportion,
    target,
  );
  if (!answer.ok) throw new Error(answer.message);
  const basis = sd ? `an SD of ${sd}` : proportion ? `a proportion of ${proportion}` : WORST_CASE.text;
  const sentence = `A target of ${target} needs ${plural(answer.value, "usable replicate")}, given ${basis}.`;
  printLines(format === "json" ? jsonLines({ required: answer.value, basis }) : [printable(sentence)]);
}

/** The replicates that one measure's target requires, as far as that is known without results. */
export interface TargetPlan {
  measure: string;
  target: string;
  required: number | null;
  /** What `required` assumes, or what it would take to have one. */
  basis: string;
}

function planForTarget(
  measure: Measure,
  target: NonNullable<Measure["target"]>,
  study: Study,
): Pick<TargetPlan, "required" | "basis"> {
  const { of, compare, across, where, ifFailed, level = study.level } = measure;
  const given = (from: "proportion" | "sd", expected: string, basis: string): ReturnType<typeof planForTarget> => {
    const answer = planWithoutResults(from, expected, target.text);
    return answer.ok ? { required: answer.value, basis } : { required: null, basis: answer.message };
  };
  // Only results can show how levels or a cluster's rows are correlated, or what a condition or the failures leave.
  const isPlain = !compare && !across && !where && ifFailed === undefined && study.cluster.length === 0;
  const builtIn = of.kind === "built-in" && isPlain ? of.measure : undefined;
  const isFixed = target.kind === "absolute" || target.kind === "half_width";
  if (builtIn?.isProportion && isFixed) {
    return builtIn.nominal === "level"
      ? given("proportion", String(level), `the nominal ${formatNumber(level, "percent", 6)}`)
      : given("proportion", WORST_CASE.proportion, WORST_CASE.text);
  }
  if (builtIn?.name === "mean" || builtIn?.name === "bias") {
    if (target.kind === "sd_fraction") return given("sd", "1", "any SD");
    if (isFixed) return { required: null, basis: `needs an SD: simlens plan --sd SD --target "${target.text}"` };
  }
  return { required: null, basis: "needs a pilot run" };
}

/** A plan for each measure with a target. R⁺ is null where it depends on the results. */
export function planFromTargets(study: Study): TargetPlan[] {
  return study.measures.flatMap((measure) => {
    const { name, target } = measure;
    return target ? { measure: name, target: target.text, ...planForTarget(measure, target, study) } : [];
  });
}

export const TARGET_PLAN_COLUMNS: TerminalColumn<TargetPlan>[] = [
  { heading: "Measure", align: "left", text: ({ measure }) => measure },
  numericColumn("Target", ({ target }) => target),
  numericColumn("R⁺", ({ required }) => countOrBlank(required)),
  { heading: "Basis", align: "left", text: ({ basis }) => basis },
];

/** The R for each scenario: the most that any target is known to require, and at least `min_replicates`. */
function replicatesFor(plans: readonly TargetPlan[], { minReplicates }: Study): number {
  return Math.max(minReplicates, ...plans.flatMap(({ required }) => required ?? []));
}

/** What the plans from the targets come to over the scenarios of a design. */
export interface DesignPlan {
  scenarios: number;
  replicates: number;
  inAll: number;
}

export function planForDesign(plans: readonly TargetPlan[], { study, declared }: Analysis): DesignPlan | undefined {
  const [scenarios, replicates] = [declared.scenarios.length, replicatesFor(plans, study)];
  return scenarios > 0 && plans.length > 0 ? { scenarios, replicates, inAll: scenarios * replicates } : undefined;
}

export function designPlanSentences(plan: DesignPlan | undefined, study: Study): string[] {
  if (!plan) return [];
  const { scenarios, replicates, inAll } = plan;
  return [
    `At ${formatCount(replicates)} each, the design's ${plural(scenarios, "scenario")} would take ${plural(inAll, countedBy(study))} in all.`,
  ];
}

export function targetPlanSentences(plans: readonly TargetPlan[], study: Study): string[] {
  const { minReplicates } = study;
  if (plans.length === 0) return ["Nothing to plan: no measure has a target."];
  const known = plans.flatMap(({ required }) => required ?? []);
  const largestRequired = formatCount(replicatesFor(plans, study));
  if (known.length === plans.length) return [`Plan on ${largestRequired} usable replicates in each scenario.`];
  const pilot =
    countedBy(study) === "cluster"
      ? `run a pilot of ${plural(minReplicates, "cluster")} and plan again.`
      : `run a pilot of ${formatCount(minReplicates)} and plan again, or use --sd with the SD that you expect.`;
  return known.length === 0
    ? [`These targets depend on the spread of the results: ${pilot}`]
    : [
        `Plan on at least ${largestRequired} usable replicates in each scenario.`,
        `For the targets with no R⁺, ${pilot}`,
      ];
}
