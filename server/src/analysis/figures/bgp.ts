import { countedBy } from "../../format/counted";
import type { FigureDefinition } from "../../protocol/figures/definition";
import type { BgpFigure } from "../../protocol/figures/results";
import { LIMITS } from "../../protocol/limits";
import type { Task } from "../../task/task";
import type { Analysis } from "../analysis";
import { sampleLookup } from "../lookup";
import { bgpOf } from "../planning/bgp";
import { Facets } from "./facets";
import { PlottedResults } from "./plotted-results";

/** A panel for each scenario, with each method's MCE against 1/√R. */
export function* bgpFigure(analysis: Analysis, definition: FigureDefinition): Task<BgpFigure> {
  const plotted = new PlottedResults(analysis, definition, LIMITS.curvesInAFigure);
  const facets = new Facets(analysis.study, definition, plotted.cells, plotted.factors.scenario);
  const sampleOf = sampleLookup(analysis);
  const marks: BgpFigure["marks"] = [];
  for (const detailed of plotted.results) {
    const { points, slope } = yield* bgpOf(analysis, detailed, sampleOf);
    marks.push({ ...plotted.markOf(detailed, facets), points, slope, targetMce: detailed.result.target });
  }
  const counted = countedBy(analysis.study);
  const caption = (measure: string): string =>
    `${measure}: its Monte Carlo error in random subsets of the ${counted}s and in all of them, with the fit of MCE = slope / √R.`;
  return { plot: "bgp", ...plotted.frame(facets, caption), counted, marks };
}
