// Sets the scenarios that `design` declares against those that have rows.
import { group, rollup } from "d3-array";
import type { Dataset } from "../dataset/dataset";
import { exclusionTestOf } from "../dataset/excluded-scenarios";
import { namesOtherSpelling } from "../dataset/level-names";
import { scenarioLabel } from "../format/labels";
import { describeNotBegun } from "../format/not-begun";
import { plural } from "../format/numbers";
import { shortList } from "../format/suggest";
import type { Problem } from "../protocol/problem";
import type { Cell } from "../protocol/result";
import { levelOfText, visibleText, type Level } from "../readers/values";
import type { Design, Study } from "../spec/study";
import { settingFactorsOf } from "./design";
import { extendDesignFix } from "./design-fix";

/** A scenario that the design asks for. */
export interface DeclaredScenario {
  /** Its level of each scenario column, as the design spells it. */
  levels: Cell;
  /** The `settingKey` of its cells. It is absent while the scenario has not begun. */
  settingKey?: string;
}

export interface DesignMatch {
  /** In the design's order, each once, and without those that `where` excludes. It is empty without a design. */
  scenarios: DeclaredScenario[];
  /** The scenarios that have rows, though the design lacks them. */
  outside: Cell[];
}

const MAX_SCENARIOS_NAMED = 5;

/** One text for all the ways in which a simulation may write a level back: `0.30` as 0.3, and `TRUE` as True or 1. */
function valueOf(text: string): string {
  const { label, number } = levelOfText(text);
  if (/^(true|false)$/i.test(label)) return String(number);
  return /^(|nan?|\.)$/i.test(label) ? "NA" : label;
}

const valueKeyOf = (texts: readonly string[]): string => JSON.stringify(texts.map(valueOf));

function cellOf(study: Study, texts: readonly string[]): Cell {
  return Object.fromEntries(settingFactorsOf(study).map((factor, i) => [factor, texts[i]]));
}

/** Among scenarios of one value, that which is spelt as the levels are, or else one that they are not told from. */
function namedBy(alike: readonly string[][], levels: readonly Level[]): string[] | undefined {
  return (
    alike.find((texts) => levels.every(({ label }, i) => visibleText(texts[i]) === label)) ??
    alike.find((texts) => !levels.some((level, i) => namesOtherSpelling(texts[i], level)))
  );
}

function distinctScenarios(study: Study, { scenarios }: Design): string[][] {
  const isExcluded = exclusionTestOf(study);
  const distinct = new Map(scenarios.map((texts) => [JSON.stringify(texts.map(visibleText)), texts]));
  return [...distinct.values()].filter((texts) => !isExcluded(texts));
}

export function matchDesign(study: Study, { cells }: Dataset): DesignMatch {
  if (!study.design) return { scenarios: [], outside: [] };
  const declared = distinctScenarios(study, study.design);
  const byValue = group(declared, valueKeyOf);
  const settings = rollup(
    cells,
    ([cell]) => cell.scenario.slice(0, study.scenario.length),
    (cell) => cell.settingKey,
  );
  const settingKeys = new Map<string[], string>();
  const outside: Cell[] = [];
  for (const [settingKey, levels] of settings) {
    const labels = levels.map(({ label }) => label);
    const texts = namedBy(byValue.get(valueKeyOf(labels)) ?? [], levels);
    if (!texts) outside.push(cellOf(study, labels));
    else if (!settingKeys.has(texts)) settingKeys.set(texts, settingKey);
  }
  const scenarios = declared.map((texts) => ({ levels: cellOf(study, texts), settingKey: settingKeys.get(texts) }));
  return { scenarios, outside };
}

export function notBegunIn({ scenarios }: DesignMatch): Cell[] {
  return scenarios.filter(({ settingKey }) => settingKey === undefined).map(({ levels }) => levels);
}

/** The scenarios that have not begun, with each level as the results spell it, so that 0.30 and 0.3 are not listed as two. */
export function notBegunAsResultsSpell(study: Study, { cells }: Dataset, match: DesignMatch): Cell[] {
  const notBegun = notBegunIn(match);
  if (notBegun.length === 0) return [];
  const factors = settingFactorsOf(study);
  const spellers = factors.map((_, i) => {
    const levels = new Map(cells.map(({ scenario }) => [scenario[i].label, scenario[i]]));
    const byValue = group(levels.values(), ({ label }) => valueOf(label));
    return (text: string): string => {
      const level = levels.get(text) ?? byValue.get(valueOf(text))?.find((alike) => !alike.distinctSpellings);
      return level?.label ?? text;
    };
  });
  return notBegun.map((levels) =>
    cellOf(
      study,
      factors.map((factor, i) => spellers[i](levels[factor])),
    ),
  );
}

/** Writes "2 of the design's 8 scenarios have not begun", or null if all have. */
export function describeNotBegunIn(match: DesignMatch): string | null {
  const { length } = notBegunIn(match);
  return length > 0 ? describeNotBegun(length, match.scenarios.length) : null;
}

export function designProblems(study: Study, match: DesignMatch): Problem[] {
  if (!study.design) return [];
  const { span } = study.design;
  const factors = { scenario: settingFactorsOf(study), method: [] };
  const named = (scenarios: readonly Cell[]): string =>
    shortList(scenarios, (levels) => scenarioLabel(levels, factors), MAX_SCENARIOS_NAMED, "; ");
  const { scenarios, outside } = match;
  const notBegun = notBegunIn(match);
  const problems: Problem[] = [];
  if (notBegun.length > 0) {
    const message = `${describeNotBegun(notBegun.length, scenarios.length)}: ${named(notBegun)}.`;
    problems.push({ code: "no-results", severity: "warning", message, span });
  }
  if (outside.length > 0) {
    const message = `The design lacks ${plural(outside.length, "scenario")} with rows: ${named(outside)}. The rows still count. Add to the design, or leave them out with "where".`;
    const fix = extendDesignFix(study, outside);
    problems.push({ code: "outside-design", severity: "warning", message, span, ...(fix && { fix }) });
  }
  return problems;
}
