// The fixes that write a spec's `design`.
import { rollup } from "d3-array";
import type { Dataset } from "../dataset/dataset";
import { plural } from "../format/numbers";
import type { Fix } from "../protocol/problem";
import type { Cell } from "../protocol/result";
import type { Study } from "../spec/study";
import { settingFactorsOf } from "./design";

/** Writes a design of the scenarios that have rows. It is undefined if the spec has one, or has no scenario with rows. */
export function writeDesignFix(study: Study, { cells }: Pick<Dataset, "cells">): Fix | undefined {
  const columns = settingFactorsOf(study);
  if (study.design || columns.length === 0 || cells.length === 0) return undefined;
  const seen = rollup(
    cells,
    ([{ scenario }]) => scenario.slice(0, columns.length).map(({ label }) => label),
    (cell) => cell.settingKey,
  );
  return {
    title: `Write a design of the ${plural(seen.size, "scenario")} seen so far`,
    change: { kind: "design", columns, scenarios: [...seen.values()] },
  };
}

/** Adds scenarios to a design that the spec spells out. Those that have not begun stay in it. A table is never changed. */
export function extendDesignFix(study: Study, added: readonly Cell[]): Fix | undefined {
  if (!study.design || study.design.table) return undefined;
  const columns = settingFactorsOf(study);
  const scenarios = [...study.design.scenarios, ...added.map((levels) => columns.map((column) => levels[column]))];
  return {
    title: `Add ${plural(added.length, "scenario")} to the design`,
    change: { kind: "design", columns, scenarios },
  };
}
