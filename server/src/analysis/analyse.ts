import { hasError, type Problem } from "../protocol/problem";
import type { Result } from "../protocol/result";
import type { Measure, Study } from "../spec/study";
import type { Analysis, Entry } from "./analysis";
import type { CellRows, Dataset } from "./dataset";
import { designOf, levelsOf, subjectsOf, type Design, type Subject } from "./design";
import type { Estimate } from "./estimate";
import { layoutOf } from "./ingest/layout";
import type { Memory } from "./memory";
import { failureProblems } from "./problems/failures";
import { levelProblems } from "./problems/levels";
import { shortfallProblems } from "./problems/shortfall";
import type { Counts } from "./roster";
import { partOf, type Task } from "./task";
import { finiteOrNull, judge } from "./verdict";
import { definitionOf, Workbench, type Effort } from "./workbench";

function resultOf(
  study: Study,
  { factors }: Design,
  measure: Measure,
  subject: Subject,
  estimate: Estimate,
  counts: Counts,
): Result {
  return {
    measure: measure.name,
    cell: levelsOf(subject.cell, factors),
    versus: measure.compare && subject.partner ? levelsOf(subject.partner, factors) : null,
    replicates: estimate.replicates,
    present: counts.present,
    failed: counts.failed,
    value: finiteOrNull(estimate.value),
    mce: finiteOrNull(estimate.mce),
    mceMethod: measure.mce,
    ...judge(estimate, measure.target, { present: counts.present, minReplicates: study.minReplicates }),
    z: measure.compare
      ? finiteOrNull((estimate.value - (measure.compare.kind === "ratio" ? 1 : 0)) / estimate.mce)
      : null,
  };
}

export function* analyse(study: Study, dataset: Dataset, memory: Memory, effort: Effort): Task<Analysis> {
  const design = designOf(study, layoutOf(study).factors, dataset);
  const { factors } = design;
  const ofInput = [
    ...dataset.problems.map((problem) => ({ ...problem, span: problem.span ?? study.resultsSpan })),
    ...levelProblems(study, design, dataset),
  ];
  // Figures from a part of the results could pass for those of the whole.
  const scenarios = hasError(ofInput) ? [] : design.scenarios;
  memory.keepOnly(new Set(design.scenarios.map(({ key }) => key)));
  const definitions = study.measures.map((measure) => definitionOf(measure, study));
  const entries = new Map(study.measures.map(({ name }): [string, Entry[]] => [name, []]));
  const counts = new Map<CellRows, Counts>();

  for (const [place, scenario] of scenarios.entries()) {
    const workbench = new Workbench(study, dataset, scenario, memory.of(scenario.key), effort);
    workbench.counts().forEach((own, i) => counts.set(scenario.cells[i], own));
    for (const [m, measure] of study.measures.entries()) {
      const step = place * definitions.length + m;
      const estimates = yield* partOf(
        workbench.estimates(measure, definitions[m]),
        step,
        scenarios.length * definitions.length,
      );
      subjectsOf(measure, scenario).forEach((subject, i) => {
        const result = resultOf(
          study,
          design,
          measure,
          subject,
          estimates[i],
          counts.get(subject.cell) ?? { present: 0, failed: 0 },
        );
        entries.get(measure.name)?.push({ measure, scenario, subject, estimate: estimates[i], result });
      });
    }
    yield;
  }

  const all = [...entries.values()].flat();
  const present = [...counts.values()].map((own) => own.present).sort((a, b) => a - b);
  const problems: Problem[] = [
    ...ofInput,
    ...shortfallProblems(study, factors, entries),
    ...failureProblems(study, factors, counts),
  ];
  return {
    study,
    dataset,
    memory,
    design,
    factors,
    cells: dataset.cells.length,
    replicates: [present.at(0) ?? 0, present.at(-1) ?? 0],
    entries,
    results: all.map(({ result }) => result),
    problems: problems.filter(({ code }) => !study.ignore.includes(code)),
    provisional: all.some(({ estimate }) => estimate.state !== "exact"),
  };
}
