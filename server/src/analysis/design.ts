import { group, sort } from "d3-array";
import type { CellRows, Dataset } from "../dataset/dataset";
import { indexOfName, valueForLevel } from "../dataset/level-names";
import { keyOfLevels } from "../dataset/storage/cell-index";
import type { Cell, Factors } from "../protocol/result";
import type { Level } from "../readers/values";
import { shareColumnOf } from "../spec/measure-kinds";
import type { Measure, NullValue, Source, Study } from "../spec/study";

/** The methods that were run on one scenario and estimand. */
export interface Scenario {
  key: string;
  /** Its level of each scenario factor. */
  levels: Cell;
  /** One cell for each method, in the study's order of methods. */
  cells: CellRows[];
  reference?: CellRows;
}

/** Which cells have rows, and in what order to show them. */
export interface ObservedDesign {
  factors: Factors;
  scenarios: Scenario[];
  /** Each method's key, with its index in the order. */
  methods: ReadonlyMap<string, number>;
}

/** What one result is about: a cell, and perhaps another that it is set against. */
export interface CellOrPair {
  cell: CellRows;
  versus?: CellRows;
}

function indexesOf(keys: readonly string[]): Map<string, number> {
  return new Map([...new Set(keys)].map((key, index) => [key, index]));
}

/** For each name, the key of the levels that it means. A name that no row has yet keeps its place by a key of its own. */
function keysOfNames(names: readonly string[][], present: readonly (readonly Level[])[]): string[] {
  if (names.length === 0) return [];
  const distinct = [...new Map(present.map((levels) => [keyOfLevels(levels), levels])).values()];
  const named = group(distinct, (levels) => indexOfName(names, levels));
  return names.map((texts, i) => {
    const spelt = keyOfLevels(texts.map((label) => ({ label })));
    const keys = (named.get(i) ?? []).map(keyOfLevels);
    return keys.includes(spelt) ? spelt : (keys.at(0) ?? spelt);
  });
}

function estimandKeyOf(study: Study, { scenario }: CellRows): string {
  return keyOfLevels(scenario.slice(study.scenario.length));
}

/** The cells of each scenario, with the scenarios in order of their settings and then of their estimands. */
function cellsByScenario(study: Study, factors: Factors, cells: readonly CellRows[]): CellRows[][] {
  const lists = [...group(cells, ({ scenarioKey }) => scenarioKey).values()];
  if (factors.scenario.length === study.scenario.length) return lists;
  const firsts = lists.map(([first]) => first);
  const listedEstimands = keysOfNames(
    (study.estimands ?? []).map(({ value }) => [value]),
    firsts.map(({ scenario }) => scenario.slice(-1)),
  );
  const estimands = indexesOf([...listedEstimands, ...firsts.map((cell) => estimandKeyOf(study, cell))]);
  const settings = indexesOf(firsts.map(({ settingKey }) => settingKey));
  return sort(
    lists,
    ([cell]) =>
      (settings.get(cell.settingKey) ?? 0) * estimands.size + (estimands.get(estimandKeyOf(study, cell)) ?? 0),
  );
}

/** A scenario whose cells are as they were is the object that `earlierScenario` gives, so a cache can know it again. */
export function observedDesignOf(
  study: Study,
  factors: Factors,
  { cells }: Dataset,
  earlierScenario: (key: string) => Scenario | undefined,
): ObservedDesign {
  const present = new Map<string, readonly Level[]>();
  for (const { methodKey, method } of cells) present.set(methodKey, method);
  const listedMethods = keysOfNames(
    (study.methods ?? []).map(({ value }) => value),
    [...present.values()],
  );
  const methods = indexesOf([...listedMethods, ...present.keys()]);
  const [referenceKey] = study.reference ? keysOfNames([study.reference.value], [...present.values()]) : methods.keys();
  const placeOf = ({ methodKey }: CellRows): number => methods.get(methodKey) ?? 0;

  const scenarios = cellsByScenario(study, factors, cells).map((own): Scenario => {
    const isInOrder = own.every((cell, i) => i === 0 || placeOf(own[i - 1]) < placeOf(cell));
    if (!isInOrder) own.sort((a, b) => placeOf(a) - placeOf(b));
    const key = own[0].scenarioKey;
    const reference = own.find(({ methodKey }) => methodKey === referenceKey);
    const earlier = earlierScenario(key);
    const hasSameCells = earlier?.cells.length === own.length && earlier.cells.every((cell, i) => cell === own[i]);
    if (hasSameCells && earlier.reference === reference) return earlier;
    const levels = levelsOf(own[0], { scenario: factors.scenario, method: [] });
    return { key, levels, cells: own.slice(), reference };
  });
  return { factors, scenarios, methods };
}

/** The factors of a measure's results: the study's, less those of `across`, and then the column of a `share`. */
export function factorsOf(measure: Measure, { scenario, method }: Factors): Factors {
  const kept = scenario.filter((factor) => !measure.across?.includes(factor));
  const shareColumn = shareColumnOf(measure.of);
  return { scenario: shareColumn === undefined ? kept : [...kept, shareColumn], method };
}

/** The scenario factors without the estimand. One run gives every estimand, so only these tell runs apart. */
export function settingFactorsOf({ scenario }: Study): string[] {
  return scenario.map(({ value }) => value);
}

/** How many scenarios, estimands and methods have rows. A study that names no estimand has one. */
export function countLevels(
  study: Study,
  { scenarios }: ObservedDesign,
): { scenarios: number; estimands: number; methods: number } {
  const cells = scenarios.flatMap((scenario) => scenario.cells);
  const count = (keyOf: (cell: CellRows) => string): number => new Set(cells.map(keyOf)).size;
  return {
    scenarios: count((cell) => cell.settingKey),
    estimands: count((cell) => estimandKeyOf(study, cell)),
    methods: count(({ methodKey }) => methodKey),
  };
}

/** Whether a measure has a result for each cell, for each against the reference, or for each pair. */
export type Pairing = "cells" | "against reference" | "against any reference" | "all pairs";

export function pairingOf({ of, compare }: Measure): Pairing {
  if (compare) return compare.pairs === "all" ? "all pairs" : "against reference";
  // A built-in measure keeps its results, without values, while the reference has no rows.
  return of.kind === "built-in" && of.measure.againstReference ? "against any reference" : "cells";
}

export function cellsOrPairsOf(pairing: Pairing, { cells, reference }: Scenario): CellOrPair[] {
  if (pairing === "cells") return cells.map((cell) => ({ cell }));
  if (pairing === "all pairs")
    return cells.flatMap((cell, i) => cells.slice(i + 1).map((versus) => ({ cell, versus })));
  if (pairing === "against reference" && !reference) return [];
  return cells.filter((cell) => cell !== reference).map((cell) => ({ cell, versus: reference }));
}

export function keyOfCells({ cell, versus }: CellOrPair): string {
  return versus ? cell.key + versus.key : cell.key;
}

/** Each factor's name with the cell's level of it. */
export function levelsOf(cell: CellRows, factors: Factors): Cell {
  const levels = [...cell.scenario, ...cell.method];
  return Object.fromEntries([...factors.scenario, ...factors.method].map((factor, i) => [factor, levels[i].label]));
}

/** The source of a cell's true value. It is undefined when the study has no truth, or its map lacks the cell's estimand. */
export function truthSource({ truth }: Study, cell: CellRows): Source | undefined {
  if (truth?.kind !== "by-estimand") return truth?.source;
  const estimand = cell.scenario.at(-1);
  return estimand && valueForLevel(truth.sources, estimand);
}

/** The value that a cell's tests are against. It is NaN when a map lacks the cell's estimand. */
export function nullValueOf(nullValue: NullValue, cell: CellRows): number {
  if (typeof nullValue === "number") return nullValue;
  const estimand = cell.scenario.at(-1);
  return (estimand && valueForLevel(nullValue, estimand)) ?? NaN;
}
