// What choosing each level of each factor would do. A design need not have every combination of levels.
import { greatest, group } from "d3-array";
import { NOT_BEGUN } from "../../../server/src/format/not-begun";
import type { Cell } from "../../../server/src/protocol/result";
import type { RunningPlot } from "../../../server/src/protocol/views";
import { levelsOf } from "../table/arrange";

/** The drop-down list of one factor. */
export interface FactorChoices {
  factor: string;
  /** Each level that has results, with the scenario that choosing it leads to. */
  choices: { label: string; scenario: Cell }[];
  selected: number;
  /** The labels of the levels that only scenarios which have not begun have. */
  unavailable: string[];
}

type Scenarios = Pick<RunningPlot, "scenario" | "scenarios" | "notBegun">;

/** The scenario among `candidates` that keeps the most of the current levels, and of those the earliest factors'. */
function nearestAmong(candidates: readonly Cell[], current: Cell): Cell {
  const factors = Object.keys(current);
  const closeness = (scenario: Cell): number =>
    factors.reduce((sum, name, index) => sum + (scenario[name] === current[name] ? 1 + 2 ** -(index + 1) : 0), 0);
  return greatest(candidates, closeness) ?? current;
}

/** Says which other levels must change with a choice, and why, as in " (not run with rho = 0.5)". */
function consequence({ scenario: current, notBegun }: Scenarios, factor: string, next: Cell): string {
  const changed = Object.keys(current).filter((name) => name !== factor && next[name] !== current[name]);
  if (changed.length === 0) return "";
  const wanted = { ...current, [factor]: next[factor] };
  const isAwaited = notBegun.some((scenario) =>
    Object.entries(scenario).every(([name, level]) => !Object.hasOwn(wanted, name) || wanted[name] === level),
  );
  const levels = changed.map((name) => `${name} = ${current[name]}`).join(", ");
  return ` (${isAwaited ? NOT_BEGUN : "not run"} with ${levels})`;
}

/** Lists the choices for each of `factors` that has more than one level. */
export function factorChoices(plot: Scenarios, factors: string[]): FactorChoices[] {
  const [begun, notBegun] = [plot.scenarios, plot.notBegun].map((all) => all.map((scenario) => ({ scenario })));
  return factors.flatMap((factor) => {
    const levels = levelsOf(begun, factor);
    const unavailable = levelsOf(notBegun, factor)
      .filter((level) => !levels.includes(level))
      .map((level) => `${factor} = ${level} (${NOT_BEGUN})`);
    if (levels.length + unavailable.length < 2) return [];
    const byLevel = group(plot.scenarios, (scenario) => scenario[factor]);
    const choices = levels.map((level) => {
      const scenario = nearestAmong(byLevel.get(level) ?? [], plot.scenario);
      return { label: `${factor} = ${level}${consequence(plot, factor, scenario)}`, scenario };
    });
    return { factor, choices, selected: levels.indexOf(plot.scenario[factor]), unavailable };
  });
}
