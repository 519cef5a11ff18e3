import { orderedLevels } from "../../format/level-order";
import { formatCount } from "../../format/numbers";
import type { FigureDefinition } from "../../protocol/figures/definition";
import type { HeatFigure } from "../../protocol/figures/results";
import { LIMITS } from "../../protocol/limits";
import type { Analysis } from "../analysis";
import type { DetailedResult } from "../detailed-result";
import { factorName, levelName } from "../display-names";
import { Combinations, Facets, FigureError } from "./facets";
import { PlottedResults } from "./plotted-results";

/** A tile for each result. The methods go across, unless `x` names a scenario factor, and all the rest goes down. */
export function heatFigure(analysis: Analysis, definition: FigureDefinition): HeatFigure {
  const { study } = analysis;
  const plotted = new PlottedResults(analysis, definition);
  const { cells, unfaceted } = plotted;
  const facets = new Facets(study, definition, cells, []);
  const methods = plotted.methodsInPanel();
  const x = unfaceted.find((factor) => factor === definition.x);
  const levels = x === undefined ? [] : orderedLevels(cells, x);
  const down = unfaceted.filter((factor) => factor !== x && plotted.varies(factor));
  const scenarios = new Combinations(study, cells, down);
  const methodsDown = x === undefined ? [""] : methods.names;
  const tiles = scenarios.names.length * methods.names.length * Math.max(1, levels.length);
  if (tiles > LIMITS.tiles) {
    throw new FigureError(
      `This heat map would have ${formatCount(tiles)} tiles, most of them blank, and the limit is ${formatCount(LIMITS.tiles)}. Keep fewer levels with "only".`,
    );
  }
  const placeOf = (own: DetailedResult): { level: number; lane: number } => {
    const [scenario, method] = [scenarios.indexOf(own.result.cell), methods.indexOf(own)];
    if (x === undefined) return { level: method, lane: scenario };
    return { level: levels.indexOf(own.result.cell[x]), lane: scenario * methodsDown.length + method };
  };
  return {
    plot: "heat",
    ...plotted.frame(facets, (measure) => `${measure}, with its Monte Carlo error in brackets.`, "an asterisk"),
    x:
      x === undefined
        ? { name: "", levels: methods.names }
        : { name: factorName(study, x), levels: levels.map((level) => levelName(study, x, level)) },
    lanes: scenarios.names.flatMap((name) => methodsDown.map((method) => [name, method].filter(Boolean).join(", "))),
    marks: plotted.results.map((own) => ({ ...plotted.markOf(own, facets), ...placeOf(own) })),
  };
}
