import { Ledger } from "../stats/ledger";
import type { Findings } from "./checks/screening";
import type { Estimate } from "./estimate";
import { commonStart } from "./rows";
import type { Side } from "./sample";

/** The state of a scenario's rows, and of the settings that bear on them, when something was worked out. */
export interface Stamp {
  /** Stays the same for as long as rows are only added. */
  lineage: string;
  rows: number;
}

export interface Stamped<T> {
  stamp: Stamp;
  value: T;
}

/** The latest exact findings in one scenario. */
export class ScenarioMemory {
  findings?: Stamped<Findings[]>;
  /** By the measure's definition, and then by subject. */
  readonly estimates = new Map<string, Stamped<Map<string, Estimate>>>();
  /** What the last quick pass made of those, so that an edit just after an append finds it ready. */
  readonly shortcuts = new Map<string, Stamped<Estimate[]> & { basis?: object }>();
  private readonly ledgers = new Map<string, { sides: Remembered[]; ledger: Ledger }>();

  /** A ledger for these rows, with the totals of as many of them as are unchanged since the last one of that name. */
  ledgerFor(name: string, sides: readonly Side[]): Ledger {
    const earlier = this.ledgers.get(name);
    const now = sides.map(({ cell, rows }): Remembered => ({ generation: cell.generation, rows }));
    const unchanged = now.map(({ generation, rows }, i) =>
      earlier?.sides[i].generation === generation ? commonStart(earlier.sides[i].rows, rows) : 0,
    );
    const ledger = earlier?.ledger.upTo(Math.min(...unchanged)) ?? new Ledger();
    this.ledgers.set(name, { sides: now, ledger });
    return ledger;
  }
}

/** A side without its cell, whose old arrays must be free to go. */
interface Remembered {
  generation: number;
  rows: Side["rows"];
}

/** What one analysis hands to the next, so that an edit or an append costs only what it changed. */
export class Memory {
  private readonly scenarios = new Map<string, ScenarioMemory>();

  of(scenario: string): ScenarioMemory {
    const memory = this.scenarios.get(scenario) ?? new ScenarioMemory();
    this.scenarios.set(scenario, memory);
    return memory;
  }

  keepOnly(scenarios: ReadonlySet<string>): void {
    for (const key of this.scenarios.keys()) if (!scenarios.has(key)) this.scenarios.delete(key);
  }
}
