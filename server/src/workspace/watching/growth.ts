// Estimates how fast replicates arrive, and how long they will take to meet every target. The constants are judgements.
import {
  assumedNeed,
  cellsOf,
  hasResults,
  lacksListedLevel,
  neededMembers,
  notBegunIn,
  runsOf,
  runsPerUsable,
  type Analysis,
  type DetailedResult,
} from "../../analysis";
import type { CellRows } from "../../dataset/dataset";
import { isOpen } from "../../protocol/result";
import type { Growth } from "../../protocol/views";
import { piecewise } from "../../task/pieces";

/** The rate is measured over the changes of about this long. */
const WINDOW_MS = 60_000;
/** However slowly results come, the window holds this many changes. */
const MIN_SAMPLES = 4;
/** Changes closer together than this are one burst, which gives no rate. */
const BURST_MS = 1000;
/** Rows that are back within this time were only being written anew. */
const REWRITE_MS = 3000;
/** Files count as stopped after this many times the longest gap between their changes, within these bounds. */
const GAPS_UNTIL_STOPPED = 3;
const MIN_STOPPED_MS = 10_000;
const MAX_STOPPED_MS = 1_800_000;

export interface CellCount {
  scenario: string;
  runs: number;
  /** The replicates still to run for the cell to meet its targets, or NaN when that is unknown. */
  remaining: number;
}

/** The counts of each method in each scenario. One run gives all the estimands, so they count as one cell. */
export type CellCounts = ReadonlyMap<string, CellCount>;

interface GrowthSample {
  at: number;
  cells: CellCounts;
}

/** A scenario that has not begun has a cell for each method, as the others have, so that it weighs as much in a sum. */
function notBegunCounts(analysis: Analysis, isKnown: boolean): [string, CellCount][] {
  const scenarios = notBegunIn(analysis.declared).map((levels) => JSON.stringify(levels));
  const remaining = isKnown && scenarios.length > 0 ? assumedNeed(analysis) : NaN;
  const methods = [...analysis.design.methods.keys()];
  return scenarios.flatMap((scenario) =>
    methods.map((method): [string, CellCount] => [scenario + method, { scenario, runs: 0, remaining }]),
  );
}

/** One run gives all the estimands, so their cells share a key. */
function keyOf({ study, factors }: Analysis, cell: CellRows): string {
  return factors.scenario.length > study.scenario.length ? cell.settingKey + cell.methodKey : cell.key;
}

/** For each cell of each open result: its key, the R to run to, and the runs so far if the result knows them. */
const needsOfPieces = piecewise((piece: readonly DetailedResult[], analysis: Analysis) => {
  const needs: { key: string; runTo: number; runs?: number }[] = [];
  for (const detailed of piece) {
    const { measure, result } = detailed;
    if (!isOpen(result)) continue;
    const runTo = Math.ceil((result.required ?? NaN) * runsPerUsable(result));
    // The scenarios of a result across them may each have been run to a different R.
    const runs = measure.across ? undefined : result.runs;
    for (const { cell, versus } of neededMembers(analysis, detailed)) {
      needs.push({ key: keyOf(analysis, cell), runTo, runs });
      if (versus) needs.push({ key: keyOf(analysis, versus), runTo, runs });
    }
  }
  return needs;
});

export function cellCounts(analysis: Analysis): CellCounts {
  const { study, design, byMeasure, results } = analysis;
  const judged = study.measures.flatMap(({ name, target }) => (target ? [byMeasure.get(name) ?? []] : []));
  const hasVerdict = judged.some((own) => own.some(({ result }) => result.status !== "none"));
  const isKnown = hasResults(analysis) && !lacksListedLevel(analysis) && hasVerdict;
  const counts = new Map<string, CellCount>();
  for (const member of cellsOf(results.length > 0 ? design.scenarios : [])) {
    const key = keyOf(analysis, member.cell);
    const runs = Math.max(counts.get(key)?.runs ?? 0, runsOf(analysis, member).runs);
    counts.set(key, { scenario: member.cell.settingKey, runs, remaining: isKnown ? 0 : NaN });
  }
  for (const needs of judged.flatMap((own) => needsOfPieces(own, analysis))) {
    for (const { key, runTo, runs } of needs) {
      const count = counts.get(key);
      if (count) count.remaining = Math.max(count.remaining, runTo - (runs ?? count.runs));
    }
  }
  for (const [key, count] of notBegunCounts(analysis, isKnown)) counts.set(key, count);
  return counts;
}

/** Unlike d3's `sum`, this passes on a NaN, which stands for an unknown count. */
const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);

function gain(key: string, from: GrowthSample, to: GrowthSample): number {
  return (to.cells.get(key)?.runs ?? 0) - (from.cells.get(key)?.runs ?? 0);
}

/** The replicates added between two samples. A scenario's methods share each replicate, so its largest gain counts. */
function replicatesGained(from: GrowthSample, to: GrowthSample): number {
  const gains = new Map<string, number>();
  to.cells.forEach(({ scenario, runs }, key) => {
    const own = runs - (from.cells.get(key)?.runs ?? 0);
    if (own > 0) gains.set(scenario, Math.max(gains.get(scenario) ?? 0, own));
  });
  return sum(gains.values());
}

/** The time left until every target is met, as a multiple of the time that the samples span. */
function spansLeft(samples: readonly GrowthSample[], now: CellCounts): number {
  const [first, middle, last] = [0, samples.length >> 1, samples.length - 1].map((index) => samples[index]);
  const open = [...now].filter(([, { remaining }]) => remaining !== 0);
  const growsThroughout = (key: string): boolean =>
    gain(key, first, middle) > 0 && (middle === last || gain(key, middle, last) > 0);
  // Cells that grow together finish with the slowest. Cells that take turns share the whole rate.
  return open.every(([key]) => growsThroughout(key))
    ? open.reduce((longest, [key, { remaining }]) => Math.max(longest, remaining / gain(key, first, last)), 0)
    : sum(open.map(([, { remaining }]) => remaining)) / sum([...now.keys()].map((key) => gain(key, first, last)));
}

/** Measures how fast a study grows. Times are in milliseconds, on any steady clock. */
export class GrowthMeter {
  private latest?: GrowthSample;
  /** Only moments of growth are sampled, since the rows of the first reading took an unknown time to make. */
  private samples: GrowthSample[] = [];
  private shrankAt?: number;

  /** When the files will count as no longer growing, unless they grow before then. */
  get stoppedAt(): number {
    const times = this.samples.map(({ at }) => at);
    const longestGap = Math.max(0, ...times.slice(1).map((at, i) => at - times[i]));
    return (
      (times.at(-1) ?? -Infinity) + Math.min(MAX_STOPPED_MS, Math.max(MIN_STOPPED_MS, GAPS_UNTIL_STOPPED * longestGap))
    );
  }

  record(cells: CellCounts, at: number): void {
    const sample = { at, cells };
    const before = this.latest;
    if (!before || at - (this.shrankAt ?? at) > REWRITE_MS) {
      this.samples = [];
    } else if ([...before.cells.keys()].some((key) => gain(key, before, sample) < 0)) {
      this.shrankAt ??= at;
      return;
    } else if (replicatesGained(before, sample) > 0) {
      this.add(sample);
    }
    this.latest = sample;
    this.shrankAt = undefined;
  }

  growth(now: number): Growth | null {
    const { samples, latest } = this;
    if (!latest || this.shrankAt !== undefined || now >= this.stoppedAt || this.spanMs < BURST_MS) return null;
    const seconds = this.spanMs / 1000;
    const secondsLeft = spansLeft(samples, latest.cells) * seconds;
    return {
      perSecond: replicatesGained(samples[0], samples[samples.length - 1]) / seconds,
      secondsLeft: Number.isFinite(secondsLeft) ? secondsLeft : null,
    };
  }

  private get spanMs(): number {
    return (this.samples.at(-1)?.at ?? 0) - (this.samples.at(0)?.at ?? 0);
  }

  private add(sample: GrowthSample): void {
    // A pause says nothing of the rate after it, unless pauses are all there is to go by.
    if (sample.at >= this.stoppedAt) this.samples = this.spanMs < BURST_MS ? this.samples.slice(-1) : [];
    const { samples } = this;
    if (samples.length > 1 && sample.at - samples[samples.length - 2].at < BURST_MS) samples.pop();
    samples.push(sample);
    while (samples.length > MIN_SAMPLES && this.spanMs > WINDOW_MS) samples.shift();
  }
}
