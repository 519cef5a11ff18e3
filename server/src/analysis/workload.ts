// Counts what each measure would cost, from the numbers of cells and rows alone. No result or pair is made.
import { sum } from "d3-array";
import type { Dataset } from "../dataset/dataset";
import { LIMITS } from "../protocol/limits";
import type { Measure, Study } from "../spec/study";
import { pairingOf, type ObservedDesign, type Pairing, type Scenario } from "./design";
import { groupsAcross, shareLevelsOf } from "./result-groups";

export interface Workload {
  /** With `across`, a result counts once for each level. */
  results: number;
  /** The rows of all the results, where a pair has those of its smaller cell. */
  rows: number;
  /** The same for one resample of the bootstrap, in which no result counts as fewer than `LIMITS.leastRowsDrawn`. */
  rowsDrawn: number;
}

export interface MeasureWorkload extends Workload {
  measure: Measure;
  /** The levels of its `share`, or else 1. */
  shareLevels: number;
}

function workloadOf(pairing: Pairing, scenarios: readonly Scenario[]): Workload {
  const total = { results: 0, rows: 0, rowsDrawn: 0 };
  const add = (results: number, rows: number): void => {
    total.results += results;
    total.rows += results * rows;
    total.rowsDrawn += results * Math.max(rows, LIMITS.leastRowsDrawn);
  };
  for (const { cells, reference } of scenarios) {
    if (pairing === "cells") for (const { size } of cells) add(1, size);
    else if (pairing === "all pairs") {
      // Each cell is the smaller one in its pairs with all the cells after it.
      const sizes = Float64Array.from(cells, ({ size }) => size).sort();
      sizes.forEach((size, i) => add(sizes.length - 1 - i, size));
    } else if (reference || pairing === "against any reference") {
      for (const cell of cells) if (cell !== reference) add(1, Math.min(cell.size, reference?.size ?? 0));
    }
  }
  return total;
}

export function workloadsOf(study: Study, design: ObservedDesign, dataset: Dataset): MeasureWorkload[] {
  const byPairing: Partial<Record<Pairing, Workload>> = {};
  return study.measures.map((measure) => {
    const pairing = pairingOf(measure);
    const { results, rows, rowsDrawn } = (byPairing[pairing] ??= workloadOf(pairing, design.scenarios));
    const shareLevels = shareLevelsOf(measure, study, dataset)?.length ?? 1;
    // Where the levels of `across` differ in their methods, more pairs are set out than any level has.
    const groups = pairing === "all pairs" ? groupsAcross(measure, study, design, dataset) : [];
    const pairsAcross = sum(groups, ({ scenario: { cells } }) => (cells.length * (cells.length - 1)) / 2);
    return {
      measure,
      shareLevels,
      results: Math.max(results * shareLevels, pairsAcross),
      rows: rows * shareLevels,
      rowsDrawn: measure.mce === "bootstrap" ? rowsDrawn * shareLevels : 0,
    };
  });
}
