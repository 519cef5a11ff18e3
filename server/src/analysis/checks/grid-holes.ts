// Points out a scenario, or a method in a scenario, that has no rows in a grid that is otherwise full.
import { cross, group, sum } from "d3-array";
import type { FileProblem } from "../../dataset/dataset";
import { exclusionTestOf, namesInConditions } from "../../dataset/excluded-scenarios";
import { idColumnsOf } from "../../dataset/storage-plan";
import { methodLabel, scenarioLabel } from "../../format/labels";
import { plural } from "../../format/numbers";
import { shortList } from "../../format/suggest";
import type { Cell } from "../../protocol/result";
import { settingFactorsOf } from "../design";
import { writeDesignFix } from "../design-fix";
import type { Check, CheckedCell, ProblemContext } from "./check";
import { MAX_GAPS_NAMED, settingLabel } from "./wording";

/** Beyond a single hole, a grid that lacks more than this share is taken to lack it on purpose. This is a judgement. */
const MAX_SHARE_OF_HOLES = 0.1;
/** A grid with more places than this for each scenario that has rows is not searched, whatever `where` excludes. */
const MAX_PLACES_FOR_A_SCENARIO = 4;

const areFew = (holes: number, places: number): boolean => holes <= Math.max(1, MAX_SHARE_OF_HOLES * places);

const keyIn = (levels: Cell, columns: readonly string[]): string => JSON.stringify(columns.map((name) => levels[name]));

/** Whether each condition of `where` is on these scenario columns alone, or else treats all scenarios alike. */
function isWhereUnderstood({ study, factors }: ProblemContext, columns: readonly string[]): boolean {
  const estimand = factors.scenario.slice(study.scenario.length);
  const others = [...factors.method, ...estimand, ...idColumnsOf(study).map(({ value }) => value)];
  return namesInConditions(study).every((names) =>
    [columns, others].some((known) => names.every((name) => known.includes(name))),
  );
}

/**
 * Each scenario column with its levels, less the columns that follow from the others. Those with the most levels are
 * tried first, so that a column which only numbers the scenarios goes and the real factors stay.
 */
function crossedColumns(scenarios: readonly Cell[], columns: readonly string[]): Map<string, string[]> {
  const crossed = new Map(columns.map((name) => [name, [...new Set(scenarios.map((levels) => levels[name]))]]));
  for (const [name] of [...crossed].sort(([, a], [, b]) => b.length - a.length)) {
    if (placesIn(crossed) === scenarios.length) break;
    const others = [...crossed.keys()].filter((other) => other !== name);
    if (new Set(scenarios.map((levels) => keyIn(levels, others))).size === scenarios.length) crossed.delete(name);
  }
  return crossed;
}

function placesIn(crossed: ReadonlyMap<string, readonly string[]>): number {
  return [...crossed.values()].reduce((places, { length }) => places * length, 1);
}

function holesAmong(scenarios: readonly Cell[], context: ProblemContext): Cell[] {
  const allColumns = settingFactorsOf(context.study);
  const crossed = crossedColumns(scenarios, allColumns);
  const [columns, levelLists, places] = [[...crossed.keys()], [...crossed.values()], placesIn(crossed)];
  if (places === scenarios.length || places > MAX_PLACES_FOR_A_SCENARIO * scenarios.length) return [];
  const variesOneAtATime = scenarios.length <= 1 + sum(levelLists, ({ length }) => length - 1);
  const constant = allColumns.filter((name) => scenarios.every((levels) => levels[name] === scenarios[0][name]));
  if (variesOneAtATime || !isWhereUnderstood(context, [...columns, ...constant])) return [];

  const present = new Set(scenarios.map((levels) => keyIn(levels, columns)));
  const isExcluded = exclusionTestOf(context.study);
  const holes = [...crossed]
    .reduce<Cell[]>((grid, [name, levels]) => cross(grid, levels, (cell, level) => ({ ...cell, [name]: level })), [{}])
    .filter((levels) => !present.has(keyIn(levels, columns)))
    .filter((levels) => !isExcluded(allColumns.map((name) => levels[name] ?? scenarios[0][name])));
  // A level NA says that a column does not apply to some scenarios, so it is not crossed with the others.
  const isNested = holes.some((levels) => Object.values(levels).includes("NA"));
  return !isNested && areFew(holes.length, holes.length + scenarios.length) ? holes : [];
}

function scenarioProblems(scenarios: readonly Cell[], context: ProblemContext): FileProblem[] {
  const { study, factors } = context;
  const holes = study.design ? [] : holesAmong(scenarios, context);
  if (holes.length === 0) return [];
  const message =
    `The grid of scenarios is full but for ${plural(holes.length, "scenario")} with no rows so far: ` +
    `${shortList(holes, (levels) => scenarioLabel(levels, factors), MAX_GAPS_NAMED, "; ")}. ` +
    'The verdict covers only the others. Say under "design" which scenarios there should be.';
  const fix = writeDesignFix(study, context.dataset);
  return [{ code: "gap", severity: "information", message, span: study.scenario[0].span, fix }];
}

/** `cellsByScenario` has the cells of each scenario, whatever their estimand. */
function methodProblems(cellsByScenario: readonly CheckedCell[][], context: ProblemContext): FileProblem[] {
  const { study, factors } = context;
  if (!isWhereUnderstood(context, settingFactorsOf(study))) return [];
  const byMethod = new Map<string, { cell: Cell; scenarios: number[] }>();
  cellsByScenario.forEach((cells, scenario) => {
    for (const { cell, levels } of cells) {
      const known = byMethod.get(cell.methodKey);
      if (!known) byMethod.set(cell.methodKey, { cell: levels, scenarios: [scenario] });
      else if (known.scenarios.at(-1) !== scenario) known.scenarios.push(scenario);
    }
  });
  const holes: string[] = [];
  for (const { cell, scenarios } of byMethod.values()) {
    if (scenarios.length === cellsByScenario.length) continue;
    // A method that only one scenario has, or that many lack, is meant for some of them.
    if (scenarios.length < 2 || !areFew(cellsByScenario.length - scenarios.length, cellsByScenario.length)) return [];
    const present = new Set(scenarios);
    const lacking = cellsByScenario.filter((_, scenario) => !present.has(scenario));
    const method = methodLabel({ cell, versus: null }, factors);
    holes.push(...lacking.map(([{ levels }]) => `${method} in ${settingLabel(study, levels)}`));
  }
  if (holes.length === 0) return [];
  const message =
    `Every method has rows in every scenario so far, but for ${shortList(holes, String, MAX_GAPS_NAMED, "; ")}. ` +
    "The verdict covers only the cells that have rows.";
  return [{ code: "gap", severity: "information", message, span: study.method.at(0)?.span }];
}

export const gridHoles: Check = {
  problems(context) {
    const bySetting = group(context.cells, ({ cell }) => cell.settingKey);
    if (bySetting.size < 2) return [];
    const cellsByScenario = [...bySetting.values()];
    const scenarios = cellsByScenario.map(([{ levels }]) => levels);
    return [...scenarioProblems(scenarios, context), ...methodProblems(cellsByScenario, context)];
  },
};
