import type { MeasureSummary, StudySummary } from "../../../server/src/protocol/views";

/** A bootstrap is unsure while it runs, which says nothing of whether there are enough replicates. */
function fallsShort({ worst }: MeasureSummary): boolean {
  return worst?.status === "short" || (worst?.status === "unsure" && worst.mceMethod !== "bootstrap");
}

/** Tells when more replicates have brought a study to its last target: once for each set of targets. */
export class FinishLine {
  /** By study: its targets and its size when it was last seen to fall short. */
  private readonly shortAt = new Map<string, { goal: string; size: number }>();
  private readonly reached = new Set<string>();

  isCrossedBy(study: StudySummary): boolean {
    const { uri, state, status, measures, replicates, growth } = study;
    if (state !== "ready") return false;
    const goal = JSON.stringify([uri, measures.flatMap(({ name, target }) => (target === null ? [] : [name, target]))]);
    const size = replicates[0] + replicates[1];
    if (measures.some(fallsShort)) this.shortAt.set(uri, { goal, size });
    if (status !== "met" || this.reached.has(goal)) return false;

    this.reached.add(goal);
    const before = this.shortAt.get(uri);
    // A cell between the smallest and the largest can grow without changing the size.
    return before?.goal === goal && (size > before.size || growth !== null);
  }
}
