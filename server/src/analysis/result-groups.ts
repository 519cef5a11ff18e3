// Sets out a measure's results: one scenario for each level of a `share`, and one for all the levels of `across`.
import { group } from "d3-array";
import type { CellRows, Dataset, ShareLevel } from "../dataset/dataset";
import { shareSlotOf } from "../dataset/slots";
import { keyOfLevels } from "../dataset/storage/cell-index";
import { pickLevels } from "../protocol/result";
import { shareColumnOf } from "../spec/measure-kinds";
import type { Measure, Study } from "../spec/study";
import { memoized } from "../task/memoized";
import type { Task } from "../task/task";
import { cellsOrPairsOf, pairingOf, type CellOrPair, type ObservedDesign, type Pairing, type Scenario } from "./design";

/** A measure, and for a `share` the code of the one level that a result is the proportion of. */
export type MeasureOfResult = Measure & { shareCode?: number };

/** The results of one measure that differ only by method. */
export interface ResultGroup {
  measure: MeasureOfResult;
  /** With `across`, its cells are those of the first level that has each method. */
  scenario: Scenario;
  /** The study's scenarios whose rows the results rest on. There are several only with `across`. */
  sources: readonly Scenario[];
}

/** A cell or pair of one of the study's scenarios. */
export interface Member extends CellOrPair {
  scenario: Scenario;
}

/** What one result is about, and what it is made from. */
export interface ResultCells {
  cells: CellOrPair;
  /** The same method or pair at each level of `across` that has it, or without `across` just `cells`. */
  members: Member[];
}

/** What the results of all a scenario's measures have in common. They share it, to save memory. */
interface SharedParts {
  sources: Scenario[];
  byPairing: Partial<Record<Pairing, ResultCells[]>>;
}

const sharedIn = memoized((scenario: Scenario): SharedParts => ({ sources: [scenario], byPairing: {} }));

/** The levels of a measure's `share`, if it is one. */
export function shareLevelsOf(measure: Measure, study: Study, dataset: Dataset): readonly ShareLevel[] | undefined {
  if (shareColumnOf(measure.of) === undefined) return undefined;
  return dataset.shareLevels.get(shareSlotOf(measure, study) ?? "") ?? [];
}

function groupsOfShares(whole: ResultGroup, study: Study, dataset: Dataset): ResultGroup[] {
  const { measure, scenario, sources } = whole;
  const column = shareColumnOf(measure.of);
  if (column === undefined) return [whole];
  const shareLevels = shareLevelsOf(measure, study, dataset) ?? [];
  return shareLevels.map(({ level: { label }, code }) => ({
    measure: { ...measure, shareCode: code },
    scenario: {
      ...scenario,
      key: JSON.stringify({ share: label, key: scenario.key }),
      levels: { ...scenario.levels, [column]: label },
    },
    sources,
  }));
}

/** A measure's groups that rest on this scenario alone. A measure with `across` has none. */
export function groupsWithin(scenario: Scenario, measure: Measure, study: Study, dataset: Dataset): ResultGroup[] {
  return measure.across
    ? []
    : groupsOfShares({ measure, scenario, sources: sharedIn(scenario).sources }, study, dataset);
}

/** The groups of a measure with `across`. Any other has none. */
export function groupsAcross(measure: Measure, study: Study, design: ObservedDesign, dataset: Dataset): ResultGroup[] {
  const { across } = measure;
  if (!across) return [];
  const { factors, scenarios, methods } = design;
  const isKept = factors.scenario.map((factor) => !across.includes(factor));
  const kept = factors.scenario.filter((_, i) => isKept[i]);
  const keyOf = ({ cells }: Scenario): string => keyOfLevels(cells[0].scenario.filter((_, i) => isKept[i]));
  const placeOf = (cell: CellRows): number => methods.get(cell.methodKey) ?? 0;
  return [...group(scenarios, keyOf)].flatMap(([key, sources]) => {
    const byMethod = group(
      sources.flatMap(({ cells }) => cells),
      ({ methodKey }) => methodKey,
    );
    const scenario = {
      key: JSON.stringify({ across, key }),
      levels: pickLevels(sources[0].levels, kept),
      cells: Array.from(byMethod.values(), ([first]) => first).sort((a, b) => placeOf(a) - placeOf(b)),
      reference: sources.find(({ reference }) => reference)?.reference,
    };
    return groupsOfShares({ measure, scenario, sources }, study, dataset);
  });
}

const cellsByMethod = memoized(({ cells }: Scenario) => new Map(cells.map((cell) => [cell.methodKey, cell])));

/** The rows of a result's method at each level that has any. */
export function levelsWithMethod(sources: readonly Scenario[], { methodKey }: CellRows): Member[] {
  return sources.flatMap((scenario) => {
    const cell = cellsByMethod(scenario).get(methodKey);
    return cell ? [{ scenario, cell }] : [];
  });
}

function resultCellsIn(scenario: Scenario, cell: CellRows, versus?: CellRows): ResultCells {
  const member = { cell, versus, scenario };
  return { cells: member, members: [member] };
}

function resultCellsWithin(scenario: Scenario, pairing: Pairing): ResultCells[] {
  return (sharedIn(scenario).byPairing[pairing] ??= cellsOrPairsOf(pairing, scenario).map(({ cell, versus }) =>
    resultCellsIn(scenario, cell, versus),
  ));
}

/** All the pairs of many methods take too long, and too much memory, for one step. This readies them for `resultCellsOf`. */
export function* setOutAllPairs({ sources }: ResultGroup): Task<void> {
  for (const scenario of sources) {
    const { byPairing } = sharedIn(scenario);
    if (byPairing["all pairs"]) continue;
    const pairs: ResultCells[] = [];
    for (const [i, cell] of scenario.cells.entries()) {
      for (const versus of scenario.cells.slice(i + 1)) pairs.push(resultCellsIn(scenario, cell, versus));
      yield;
    }
    byPairing["all pairs"] = pairs;
  }
}

export function resultCellsOf({ measure, scenario, sources }: ResultGroup): ResultCells[] {
  const pairing = pairingOf(measure);
  if (!measure.across) return resultCellsWithin(sources[0], pairing);
  const methodsOf = ({ cell, versus }: CellOrPair): string => cell.methodKey + (versus?.methodKey ?? "");
  const members = sources.flatMap((source) => resultCellsWithin(source, pairing).map(({ members }) => members[0]));
  const byMethods = group(members, methodsOf);
  return cellsOrPairsOf(pairing, scenario).flatMap((cells) => {
    const own = byMethods.get(methodsOf(cells));
    return own ? [{ cells, members: own }] : [];
  });
}
