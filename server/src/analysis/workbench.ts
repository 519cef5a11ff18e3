import type { Measure, Study } from "../spec/study";
import { screen, type Findings } from "./checks/screening";
import type { Dataset } from "./dataset";
import { subjectsOf, truthSource, type Scenario, type Subject } from "./design";
import { estimate, IMPOSSIBLE, type Estimate } from "./estimate";
import { constantOf } from "./evaluate";
import type { ScenarioMemory, Stamp } from "./memory";
import { Roster, Standing } from "./roster";
import { Sample } from "./sample";
import { completeCases } from "./statistic-of";
import type { Task } from "./task";

/** `quick` may leave slow work for a later `full` pass. */
export type Effort = "quick" | "full";

/** Under this many rows, everything but a bootstrap is quick enough to do at once. */
const LARGE_STUDY = 100_000;
/** Growth by this factor moves an MCE by 1%, so earlier findings can stand in for a moment. */
const SLIGHT_GROWTH = 1.02;

/** The same for two measures that differ only in name or target. */
export function definitionOf({ of, mce, compare }: Measure, study: Study): string {
  const what = of.kind === "built-in" ? of.measure.name : of.expression;
  return JSON.stringify([what, mce, compare, mce === "bootstrap" && study.bootstrap]);
}

const keyOf = ({ cell, partner }: Subject): string => cell.key + (partner?.key ?? "");

/** Works out one scenario, and does again only what its memory lacks. It is for one pass. */
export class Workbench {
  private readonly stamp: Stamp;
  /** Whether something was left for a full pass. */
  tookShortcut = false;
  /** Whether the last few rows have not been checked. Nothing that rests on them is then remembered. */
  private areFindingsOld = false;
  /** Earlier findings, for the roster to apply if it turns out to be needed. */
  private struck: Findings[] = [];
  private knownRoster?: Roster;
  private readonly samples = new Map<string, Sample>();

  constructor(
    private readonly study: Study,
    private readonly dataset: Dataset,
    readonly scenario: Scenario,
    private readonly memory: ScenarioMemory,
    private readonly effort: Effort,
  ) {
    const { cells, reference } = scenario;
    const fixed = [truthSource(study, cells[0]), study.roles.df].map((source) => source && constantOf(source));
    const settings = [study.level, study.nullValue, study.failures, study.outliers, fixed, reference?.key];
    this.stamp = {
      lineage: JSON.stringify([settings, cells.map(({ generation }) => generation)]),
      rows: cells.reduce((rows, cell) => rows + cell.size, 0),
    };
  }

  /** One for each of the scenario's cells. Ask for these first, since they decide which rows count. */
  *findings(): Task<Findings[]> {
    const known = this.memory.findings;
    if (known && (this.isCurrent(known.stamp) || this.isBarelyGrown(known.stamp))) {
      this.areFindingsOld = this.tookShortcut = !this.isCurrent(known.stamp);
      return (this.struck = known.value);
    }
    const findings = yield* screen(this.study, this.roster);
    this.memory.findings = { stamp: this.stamp, value: findings };
    return findings;
  }

  /** For a workbench that only needs the rows of an analysis that is already made. */
  adopt(findings: Findings[]): this {
    this.struck = findings;
    return this;
  }

  /** One for each of the measure's subjects. */
  *estimates(measure: Measure, definition: string): Task<Estimate[]> {
    const subjects = subjectsOf(measure, this.scenario);
    const known = this.memory.estimates.get(definition);
    if (known && this.isCurrent(known.stamp)) return [...known.value.values()];

    const ready = this.effort === "quick" ? this.memory.shortcuts.get(definition) : undefined;
    if (ready && ready.basis === known && this.isCurrent(ready.stamp)) {
      this.tookShortcut = true;
      return ready.value;
    }

    const barelyGrown = known !== undefined && this.isBarelyGrown(known.stamp);
    const estimates = new Map<string, Estimate>();
    for (const subject of subjects) {
      const lacksReference = measure.of.kind === "built-in" && measure.of.measure.againstReference && !subject.partner;
      const shortcut = this.effort === "quick" ? { earlier: known?.value.get(keyOf(subject)), barelyGrown } : undefined;
      estimates.set(
        keyOf(subject),
        lacksReference ? IMPOSSIBLE : yield* estimate(measure, this.sample(measure, subject), shortcut),
      );
      yield;
    }
    const all = [...estimates.values()];
    if (this.areFindingsOld || all.some(({ state }) => state !== "exact")) {
      this.tookShortcut = true;
      this.memory.shortcuts.set(definition, { stamp: this.stamp, value: all, basis: known });
    } else this.memory.estimates.set(definition, { stamp: this.stamp, value: estimates });
    return all;
  }

  /** The replicates that the measure rests on. */
  sample(measure: Measure, subject: Subject): Sample {
    const countsFailures = measure.of.kind === "built-in" && measure.of.measure.countsFailures;
    const worst = countsFailures ? Standing.Dropped : Standing.Usable;
    const name = `${worst} ${keyOf(subject)}`;
    let sample = this.samples.get(name);
    if (!sample) {
      const sides = this.roster.sidesOf(subject, worst);
      this.samples.set(name, (sample = new Sample(this.study, sides, this.memory.ledgerFor(name, sides))));
    }
    return completeCases(measure, sample);
  }

  private get roster(): Roster {
    if (this.knownRoster) return this.knownRoster;
    const roster = new Roster(this.study, this.scenario, this.dataset.files);
    this.struck.forEach((findings, i) => roster.strike(this.scenario.cells[i], findings));
    return (this.knownRoster = roster);
  }

  private isCurrent({ lineage, rows }: Stamp): boolean {
    return lineage === this.stamp.lineage && rows === this.stamp.rows;
  }

  private isBarelyGrown({ lineage, rows }: Stamp): boolean {
    const isSlight =
      lineage === this.stamp.lineage && rows <= this.stamp.rows && this.stamp.rows <= rows * SLIGHT_GROWTH;
    return isSlight && this.effort === "quick" && this.dataset.rows > LARGE_STUDY;
  }
}
