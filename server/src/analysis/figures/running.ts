import { countedBy } from "../../format/counted";
import type { FigureDefinition } from "../../protocol/figures/definition";
import type { RunningFigure } from "../../protocol/figures/results";
import { LIMITS } from "../../protocol/limits";
import type { Task } from "../../task/task";
import type { Analysis } from "../analysis";
import { sampleLookup } from "../lookup";
import { runningPoints } from "../plots/running";
import { Facets } from "./facets";
import { PlottedResults } from "./plotted-results";

/** The lines share this many points, since many panels are small ones. No line has fewer than the minimum asks. */
const POINTS_IN_ALL = 9000;
const MIN_POINTS_PER_LINE = 30;

/** A panel for each scenario, with each method's estimate as the replicates accumulate. */
export function* runningFigure(analysis: Analysis, definition: FigureDefinition): Task<RunningFigure> {
  const plotted = new PlottedResults(analysis, definition, LIMITS.curvesInAFigure);
  const { measure, results } = plotted;
  const facets = new Facets(analysis.study, definition, plotted.cells, plotted.factors.scenario);
  const maxPoints = Math.max(MIN_POINTS_PER_LINE, POINTS_IN_ALL / results.length);
  const sampleOf = sampleLookup(analysis);
  const marks: RunningFigure["marks"] = [];
  for (const detailed of results) {
    const { result, estimate } = detailed;
    const sample = estimate.impossible ? undefined : sampleOf(detailed);
    const points = sample ? yield* runningPoints(measure, sample, result.mce, maxPoints) : [];
    const { low, high } = plotted.withInterval({ value: result.value, mce: result.target });
    marks.push({
      ...plotted.markOf(detailed, facets),
      points: points.map((point) => ({ ...plotted.withInterval(point), replicates: point.replicates })),
      onTarget: low === null || high === null ? null : [low, high],
    });
  }
  const counted = countedBy(analysis.study);
  const caption = (title: string): string => `${title} as the ${counted}s accumulate, with 95% Monte Carlo bands.`;
  return { plot: "running", ...plotted.frame(facets, caption), counted, marks };
}
