// Refuses a study that would take too much memory or time, on the line of the spec that asks for most of it.
import { greatest, max, sum } from "d3-array";
import type { Dataset } from "../dataset/dataset";
import { formatCount, plural } from "../format/numbers";
import { LIMITS } from "../protocol/limits";
import type { Fix, Problem, Span } from "../protocol/problem";
import { mceMethodsOf } from "../spec/mce";
import { excerpt } from "../spec/problems";
import { BOOTSTRAP_KEYS } from "../spec/schema";
import type { Measure, Study } from "../spec/study";
import type { ObservedDesign } from "./design";
import { workloadsOf, type MeasureWorkload } from "./workload";

/** Fewer resamples give an MCE that is itself uncertain by more than 5%, so they are not advised. */
const MIN_ADVISED_RESAMPLES = 200;
const SELECT_ROWS = 'keep fewer cells with "methods", "estimands" or "where"';

interface Remedy {
  span: Span;
  advice: string;
  fixes: Fix[];
}

const nameOf = ({ name }: Measure): string => `"${excerpt(name)}"`;

/** What to change for fewer results. `heaviest` is the measure that adds most to the count that is too high. */
function fewerResults(study: Study, design: ObservedDesign, heaviest: MeasureWorkload): Remedy {
  const { measure, shareLevels } = heaviest;
  const methods = max(design.scenarios, ({ cells }) => cells.length) ?? 0;
  if (measure.compare?.pairs === "all" && methods > 2) {
    const change = { kind: "pairs", measure: measure.name, pairs: "reference" } as const;
    return {
      span: measure.span,
      advice: `${nameOf(measure)} compares all pairs of ${plural(methods, "method")}. Give it "pairs: reference", or list fewer under "methods".`,
      fixes: [{ title: "Compare each method with the reference only", change }],
    };
  }
  const advice =
    shareLevels > 1
      ? `${nameOf(measure)} has a result for each of ${plural(shareLevels, "level")} in each cell. Measure single levels with mean(), or ${SELECT_ROWS}.`
      : !study.keySpans.measures
        ? `List only the measures that you need under "measures", or ${SELECT_ROWS}.`
        : `List fewer than these ${formatCount(study.measures.length)} under "measures", or ${SELECT_ROWS}.`;
  return { span: shareLevels > 1 ? measure.span : (study.keySpans.measures ?? study.resultsSpan), advice, fixes: [] };
}

/** Rounds down to two significant digits, which also leaves a growing study a little room. */
function roundDown(count: number): number {
  const step = 10 ** Math.max(0, Math.floor(Math.log10(count)) - 1);
  return Math.floor(count / step) * step;
}

function lessResampling(study: Study, design: ObservedDesign, heaviest: MeasureWorkload, rowsDrawn: number): Remedy {
  const { measure } = heaviest;
  const { keySpans, bootstrap } = study;
  const fitting = roundDown(LIMITS.draws / rowsDrawn);
  const [method] = mceMethodsOf({ ...measure, isClustered: study.cluster.length > 0 });
  const ways: [phrase: string, fix: Fix][] = [];
  if (fitting >= MIN_ADVISED_RESAMPLES) {
    const change = { kind: "resamples", resamples: fitting } as const;
    ways.push([`"bootstrap: { resamples: ${fitting} }" or fewer`, { title: `Draw ${fitting} resamples`, change }]);
  }
  // The study's `mce` gives way to a measure's own, and one of them has asked for the bootstrap.
  const isOfStudy = keySpans.bootstrapMce !== undefined;
  if (method !== "bootstrap") {
    const change = { kind: "mce", measure: isOfStudy ? undefined : measure.name, method } as const;
    const phrase = `"mce: ${method}"${isOfStudy ? "" : ` for ${nameOf(measure)}`}`;
    ways.push([phrase, { title: `Change to mce: ${method}`, change }]);
  }
  if (ways.length === 0) return fewerResults(study, design, heaviest);
  const isRaised = bootstrap.resamples > BOOTSTRAP_KEYS.resamples.default;
  return {
    span: (isRaised ? keySpans.resamples : method !== "bootstrap" && keySpans.bootstrapMce) || measure.span,
    advice: `Write ${ways.map(([phrase]) => phrase).join(", or ")}.`,
    fixes: ways.map(([, fix]) => fix),
  };
}

function problemOf(excess: string, limit: number, { span, advice, fixes: [fix, ...otherFixes] }: Remedy): Problem {
  const message = `${excess}, and the limit is ${formatCount(limit)}. ${advice}`;
  return { code: "limit", severity: "error", message, span, fix, otherFixes };
}

/** The error for the first limit on results or work that the study is past, if there is one. */
export function limitProblems(study: Study, design: ObservedDesign, dataset: Dataset): Problem[] {
  const workloads = workloadsOf(study, design, dataset);
  const total = (field: "results" | "rows" | "rowsDrawn"): number => sum(workloads, (own) => own[field]);
  const heaviestIn = (field: Parameters<typeof total>[0]): MeasureWorkload =>
    greatest(workloads, (own) => own[field]) ?? workloads[0];

  if (total("results") > LIMITS.results) {
    const excess = `This study would have ${formatCount(total("results"))} results`;
    return [problemOf(excess, LIMITS.results, fewerResults(study, design, heaviestIn("results")))];
  }
  if (total("rows") > LIMITS.rowsOfResults) {
    const excess = `The ${formatCount(total("results"))} results of this study would rest on ${formatCount(total("rows"))} rows in all`;
    return [problemOf(excess, LIMITS.rowsOfResults, fewerResults(study, design, heaviestIn("rows")))];
  }
  const [{ resamples }, rowsDrawn] = [study.bootstrap, total("rowsDrawn")];
  if (resamples * rowsDrawn <= LIMITS.draws) return [];
  const excess = `The bootstrap would make ${formatCount(resamples * rowsDrawn)} draws (${formatCount(resamples)} resamples of ${formatCount(rowsDrawn)} rows)`;
  return [problemOf(excess, LIMITS.draws, lessResampling(study, design, heaviestIn("rowsDrawn"), rowsDrawn))];
}
