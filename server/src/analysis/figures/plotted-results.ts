// What the figures of a measure's results share: which results they show, and the mark of each.
import { group, rollups, sort } from "d3-array";
import { methodLabel } from "../../format/labels";
import { formatCount, formatMceOf, formatValue, plural } from "../../format/numbers";
import { quotedList } from "../../format/suggest";
import type { FigureDefinition } from "../../protocol/figures/definition";
import type { FigureMethod } from "../../protocol/figures/frame";
import type { Estimated, MeasureFrame, ResultMark } from "../../protocol/figures/results";
import { LIMITS } from "../../protocol/limits";
import { pickLevels, scenarioOf, type Cell, type Factors, type Result } from "../../protocol/result";
import type { Measure } from "../../spec/study";
import { monteCarloInterval } from "../../stats/mce-formulas";
import type { Analysis } from "../analysis";
import { offNominalResults } from "../checks/off-nominal";
import { factorsOf } from "../design";
import type { DetailedResult } from "../detailed-result";
import { factorName, levelName, levelsName, methodName } from "../display-names";
import { titleOf } from "../measure-names";
import { isProportion } from "../nominal";
import { colourOf } from "../plots/colour";
import { nominalOfResult } from "../plots/nominal-of-result";
import { checkFactors, FigureError, isKept, type Facets } from "./facets";

/** Without a name, it is the study's first measure. */
export function measureNamed({ study: { measures } }: Analysis, name = measures[0].name): Measure {
  const measure = measures.find((candidate) => candidate.name === name);
  if (measure) return measure;
  throw new FigureError(`The study has no measure "${name}". It has ${quotedList(measures.map((own) => own.name))}.`);
}

const OFF_NOMINAL_MEANING =
  "differs from the nominal value by more than Monte Carlo error, allowing for the number of results in the study";

export class PlottedResults {
  readonly measure: Measure;
  readonly factors: Factors;
  readonly results: DetailedResult[];
  readonly cells: Cell[];
  /** The scenario factors that the definition does not facet by. */
  readonly unfaceted: string[];
  private readonly methods: FigureMethod[];
  private readonly indexOfColour: ReadonlyMap<number, number>;
  private readonly off: ReadonlySet<DetailedResult>;

  constructor(
    private readonly analysis: Analysis,
    private readonly definition: FigureDefinition,
    maxResults: number = LIMITS.resultsInAFigure,
  ) {
    this.measure = measureNamed(analysis, definition.measure);
    this.factors = factorsOf(this.measure, analysis.factors);
    checkFactors(definition, [...this.factors.scenario, ...this.factors.method]);
    this.results = (analysis.byMeasure.get(this.measure.name) ?? []).filter(({ result }) =>
      isKept(definition, result.cell),
    );
    if (this.results.length > maxResults) {
      throw new FigureError(
        `This figure would show ${formatCount(this.results.length)} results, and the limit is ${formatCount(maxResults)}. Keep fewer levels with "only".`,
      );
    }
    this.cells = this.results.map(({ result }) => result.cell);
    this.unfaceted = this.factors.scenario.filter((factor) => !this.isFaceted(factor));
    const names = rollups(
      this.results,
      ([{ result }]) => methodName(analysis.study, result, this.factors),
      (detailed) => colourOf(analysis, detailed),
    );
    this.methods = names.map(([colour, name]) => ({ colour, name })).sort((a, b) => a.colour - b.colour);
    this.indexOfColour = new Map(this.methods.map(({ colour }, index) => [colour, index]));
    this.off = offNominalResults(analysis);
  }

  varies(factor: string): boolean {
    return this.cells.some((cell) => cell[factor] !== this.cells[0][factor]);
  }

  /** What tells apart the methods that share a panel: their names, less any factor that the headings give. */
  methodsInPanel(): { names: string[]; indexOf: (detailed: DetailedResult) => number } {
    const { analysis, factors } = this;
    const unfaceted = { ...factors, method: factors.method.filter((factor) => !this.isFaceted(factor)) };
    const keyOf = ({ result: { cell, versus } }: DetailedResult): string =>
      JSON.stringify([pickLevels(cell, unfaceted.method), versus && pickLevels(versus, factors.method)]);
    const inOrder = sort(this.results, (detailed) => colourOf(analysis, detailed));
    const groups = [...group(inOrder, keyOf)];
    const indices = new Map(groups.map(([key], index) => [key, index]));
    const nameOf = ({ cell, versus }: Result): string => {
      const own = methodName(analysis.study, { cell, versus: null }, unfaceted);
      return versus ? `${own} vs ${methodName(analysis.study, { cell: versus, versus: null }, factors)}`.trim() : own;
    };
    return {
      names: groups.map(([, [{ result }]]) => nameOf(result)),
      indexOf: (detailed) => indices.get(keyOf(detailed)) ?? 0,
    };
  }

  /** `caption` is given the measure's title. `offSign` names what marks a value that is off nominal. */
  frame(facets: Facets, caption: (measureTitle: string) => string, offSign?: string): MeasureFrame {
    const { analysis, measure, methods, definition, factors, results } = this;
    const title = titleOf(analysis, measure);
    const fixed = factors.scenario.filter((factor) => !this.varies(factor) && !this.isFaceted(factor));
    const lacking = results.filter(({ result }) => result.value === null).length;
    const sentences = [
      caption(title),
      fixed.length > 0 && `Throughout, ${levelsName(analysis.study, this.cells[0], fixed)}.`,
      offSign && results.some((own) => this.off.has(own)) && `A value with ${offSign} ${OFF_NOMINAL_MEANING}.`,
      lacking > 0 && `There is no value for ${plural(lacking, "result")}.`,
    ];
    return {
      ...facets.headings,
      title: definition.title,
      caption: sentences.filter(Boolean).join(" "),
      methods,
      measure: title,
      unit: measure.unit,
      isComparison: measure.compare !== undefined,
      factors: factors.scenario.map((factor) => factorName(analysis.study, factor)),
    };
  }

  /** A value with its interval, which for a proportion is cut off at 0 and 1. */
  withInterval({ value, mce }: Pick<Result, "value" | "mce">): Estimated {
    const bounds = isProportion(this.measure) ? ([0, 1] as const) : null;
    const [low, high] = monteCarloInterval({ value, mce }, { bounds }) ?? [null, null];
    return { value, mce, low, high };
  }

  markOf(detailed: DetailedResult, facets: Facets): ResultMark {
    const { analysis, measure, factors, methods } = this;
    const { result } = detailed;
    const colour = colourOf(analysis, detailed);
    const method = this.indexOfColour.get(colour) ?? 0;
    const isOff = this.off.has(detailed);
    const cell = [levelsName(analysis.study, result.cell, factors.scenario), methods[method].name].filter(Boolean);
    const figures = `${formatValue(result, measure.unit)} (MCE ${formatMceOf(result, measure.unit)})`;
    const value = result.value === null ? "no value" : figures + (isOff ? ", off nominal" : "");
    return {
      ...facets.of(result.cell),
      description: cell.length > 0 ? `${cell.join(", ")}: ${value}` : value,
      target: { scenario: scenarioOf(result.cell, factors), method: methodLabel(result, factors) },
      levels: factors.scenario.map((factor) => levelName(analysis.study, factor, result.cell[factor])),
      method,
      ...this.withInterval(result),
      nominal: nominalOfResult(analysis, detailed),
      isOff,
    };
  }

  private isFaceted(factor: string): boolean {
    const { rows = [], columns = [] } = this.definition;
    return rows.includes(factor) || columns.includes(factor);
  }
}
