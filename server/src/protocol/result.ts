export const MCE_METHODS = ["formula", "robust", "jackknife", "bootstrap", "batch_means"] as const;
export type MceMethod = (typeof MCE_METHODS)[number];

/** The statuses, in order from worst to best. */
export const STATUSES = ["short", "unsure", "met", "none"] as const;
export type Status = (typeof STATUSES)[number];

/** Every value is stored as a fraction; `percent` ones are shown multiplied by 100. */
export type Unit = "number" | "percent";

/** What R counts. In a two-level simulation, that is the clusters. */
export type Counted = "replicate" | "cluster";

/** Each factor's name, as the spec spells it, with its level. */
export type Cell = Readonly<Record<string, string>>;

/** The names of the factors. An estimand counts as part of the scenario: methods are compared within both. */
export interface Factors {
  scenario: string[];
  method: string[];
}

/** One measure in one cell, as `--format json` prints it. A number that is undefined is null. */
export interface Result {
  measure: string;
  cell: Cell;
  /** The other cell of a comparison. */
  versus: Cell | null;
  /** The R that the author plans to run. */
  planned: number | null;
  /** The number of usable replicates that the value is computed from. */
  replicates: number;
  /** The replicates that the files hold for this cell, usable or not. */
  present: number;
  failed: number;
  /** The replicates that have been run for this cell: those present, and those that `where` filtered out. */
  runs: number;
  value: number | null;
  mce: number | null;
  mceMethod: MceMethod;
  target: number | null;
  status: Status;
  /** Why the status is `unsure`, as a clause: "R = 20 is under min_replicates (100)". */
  reason: string | null;
  /** R⁺, the number of usable replicates at which the MCE is expected to meet its target. */
  required: number | null;
  /** A 90% interval for R⁺. */
  requiredRange: [number, number] | null;
  /** The R to run to: the top of `requiredRange` or a stage, times the runs for each usable replicate, rounded up. */
  recommended: number | null;
  /** True when `recommended` is only an R at which to look again, as the result is unsure or its range very wide. */
  isStage: boolean;
  /** How many MCEs a comparison is from no difference. This is null for other results. */
  z: number | null;
  /** Present when the spec has the `cluster` role. Every number of replicates above is then one of clusters. */
  countsClusters?: true;
}

export type StatusCounts = Record<Status, number>;

export function countByStatus(results: readonly Result[]): StatusCounts {
  let [short, unsure, met] = [0, 0, 0];
  // Counting under each status as a key takes several times as long.
  for (const { status } of results) {
    if (status === "short") short++;
    else if (status === "unsure") unsure++;
    else if (status === "met") met++;
  }
  return { short, unsure, met, none: results.length - short - unsure - met };
}

export function resultCount(counts: StatusCounts): number {
  return STATUSES.reduce((total, status) => total + counts[status], 0);
}

export function worstStatus(counts: StatusCounts): Status {
  return STATUSES.find((status) => counts[status] > 0) ?? "none";
}

/** Orders results by status, and then by how many replicates they need. */
export function worstFirst(a: Result, b: Result): number {
  if (a.status === b.status) return (b.required ?? 0) - (a.required ?? 0);
  return STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status);
}

export function worstOf(results: readonly Result[]): Result | undefined {
  return results.reduce<Result | undefined>((a, b) => (a && worstFirst(a, b) <= 0 ? a : b), undefined);
}

/** Whether a result has a target that is not yet known to be met. */
export function isOpen({ status }: Result): boolean {
  return status === "short" || status === "unsure";
}

/**
 * Whether a comparison's two methods differ by more than Monte Carlo error would explain. This is a two-sided test at
 * the 5% level: 1.96 is the 97.5% quantile of the standard normal.
 */
export function isBeyondError({ z }: Pick<Result, "z">): boolean {
  return z !== null && Math.abs(z) > 1.96;
}

/** Returns how many replicates remain to be run, or null when there is no target or no recommended R. */
export function remainingReplicates(result: Result): number | null {
  if (!isOpen(result)) return result.status === "met" ? 0 : null;
  return result.recommended === null ? null : Math.max(1, result.recommended - result.runs);
}

/** Returns a cell's levels of the given factors only. */
export function pickLevels(cell: Cell, factors: readonly string[]): Cell {
  return Object.fromEntries(factors.map((factor) => [factor, cell[factor]]));
}

/** A cell's factors but for its method's. They lack those of a measure's `across`, and end with that of its `share`. */
export function scenarioFactorsIn(cell: Cell, { scenario, method }: Factors): string[] {
  const others = Object.keys(cell).filter((factor) => !scenario.includes(factor) && !method.includes(factor));
  return [...scenario.filter((factor) => Object.hasOwn(cell, factor)), ...others];
}

export function scenarioOf(cell: Cell, factors: Factors): Cell {
  return pickLevels(cell, scenarioFactorsIn(cell, factors));
}

/** Identifies a result's cell, or pair of cells, among the results of one measure. */
export function resultKey({ cell, versus }: Result): string {
  return JSON.stringify([cell, versus]);
}
