import { cellLabel } from "../protocol/format";
import { hasError, type Problem } from "../protocol/problem";
import type { Measure, Study } from "../spec/study";
import type { Analysis, Entry } from "./analysis";
import { Census } from "./census";
import type { Dataset, FileProblem } from "./dataset";
import { designOf, levelsOf, subjectsOf, type Scenario, type Subject } from "./design";
import type { Estimate } from "./estimate";
import { layoutOf } from "./ingest/layout";
import type { Memory } from "./memory";
import { failureProblems } from "./problems/failures";
import { levelProblems } from "./problems/levels";
import { nominalProblems } from "./problems/nominal";
import { clashProblems, firstClash, outlierProblems, repeatProblems, type RowContext } from "./problems/rows";
import { shortfallProblems } from "./problems/shortfall";
import { trustProblems } from "./problems/trust";
import { partOf, type Task } from "./task";
import { finiteOrNull, judge } from "./verdict";
import { definitionOf, Workbench, type Effort } from "./workbench";

function entryOf(
  study: Study,
  census: Census,
  measure: Measure,
  scenario: Scenario,
  subject: Subject,
  estimate: Estimate,
): Entry {
  const { levels, present, failed } = census.of(subject.cell);
  const circumstances = {
    present,
    minReplicates: study.minReplicates,
    inflation: census.inflationOf(measure, subject),
  };
  const { verdict, doubt } = judge(estimate, measure.target, circumstances);
  const result = {
    measure: measure.name,
    cell: levels,
    versus: measure.compare && subject.partner ? census.of(subject.partner).levels : null,
    planned: study.replicates?.value ?? null,
    present,
    failed,
    replicates: estimate.replicates,
    value: finiteOrNull(estimate.value),
    mce: finiteOrNull(estimate.mce),
    mceMethod: measure.mce,
    target: verdict.target,
    status: verdict.status,
    reason: verdict.reason,
    required: verdict.required,
    requiredRange: verdict.requiredRange,
    recommended: verdict.recommended,
    z: measure.compare
      ? finiteOrNull((estimate.value - Number(measure.compare.kind === "ratio")) / estimate.mce)
      : null,
  };
  return { measure, scenario, subject, estimate, circumstances, doubt, result };
}

export function* analyse(study: Study, dataset: Dataset, memory: Memory, effort: Effort): Task<Analysis> {
  const design = designOf(study, layoutOf(study).factors, dataset);
  const { factors } = design;
  const inSpec = (problem: FileProblem): Problem => ({ ...problem, span: problem.span ?? study.resultsSpan });
  const ofInput = [...dataset.problems.map(inSpec), ...levelProblems(study, design, dataset)];
  // Figures from a part of the results could pass for those of the whole.
  const scenarios = hasError(ofInput) ? [] : design.scenarios;
  memory.keepOnly(new Set(design.scenarios.map(({ key }) => key)));

  const definitions = study.measures.map((measure) => definitionOf(measure, study));
  const entries = new Map(study.measures.map(({ name }): [string, Entry[]] => [name, []]));
  const census = new Census(study, dataset.cells.length);
  let provisional = false;
  for (const [place, scenario] of scenarios.entries()) {
    const workbench = new Workbench(study, dataset, scenario, memory.of(scenario.key), effort);
    (yield* workbench.findings()).forEach((findings, i) =>
      census.add(scenario.cells[i], levelsOf(scenario.cells[i], factors), findings),
    );
    for (const [m, measure] of study.measures.entries()) {
      const step = place * definitions.length + m;
      const estimates = yield* partOf(
        workbench.estimates(measure, definitions[m]),
        step,
        scenarios.length * definitions.length,
      );
      subjectsOf(measure, scenario).forEach((subject, i) => {
        entries.get(measure.name)?.push(entryOf(study, census, measure, scenario, subject, estimates[i]));
      });
    }
    provisional ||= workbench.tookShortcut;
    yield;
  }

  const { cells } = census;
  const labelOf: RowContext["labelOf"] = (cell) => cellLabel({ cell: census.of(cell).levels, versus: null }, factors);
  const context: RowContext = { study, files: dataset.files, cells, labelOf };
  const problems = [
    ...ofInput,
    ...shortfallProblems(study, factors, entries),
    ...trustProblems(factors, entries),
    ...[repeatProblems, clashProblems, failureProblems, outlierProblems].flatMap((find) => find(context)).map(inSpec),
    ...nominalProblems(study, factors, entries),
  ];
  const present = cells.map((own) => own.present).sort((a, b) => a - b);
  return {
    study,
    dataset,
    memory,
    design,
    census,
    factors,
    cells: dataset.cells.length,
    replicates: [present.at(0) ?? 0, present.at(-1) ?? 0],
    entries,
    results: [...entries.values()].flatMap((own) => own.map(({ result }) => result)),
    problems: problems.filter(({ code }) => !study.ignore.includes(code)),
    clashingFile: firstClash(context)?.file,
    provisional,
  };
}
