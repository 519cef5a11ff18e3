// Estimates a group of results in one pass, and does again only what the cache lacks.
import { memoized } from "../../task/memoized";
import type { Task } from "../../task/task";
import { keyOfCells } from "../design";
import type { ResultCells, ResultGroup } from "../result-groups";
import { basisOf } from "./basis";
import { estimate, type Estimate } from "./estimate";
import { RowsState, type PassContext } from "./pass";
import type { RowsLookup } from "./scenario-rows";

export interface GroupEstimates {
  /** One estimate for each of the group's results. */
  estimates: Estimate[];
  /** True when something has been left for a full pass. */
  isProvisional: boolean;
}

/** A pause costs a tenth as much as a small result does, so several of those go between two pauses. */
const MAX_ROWS_WITHOUT_PAUSE = 10_000;
const RESULTS_PER_PAUSE = 16;

/** A scenario's measures mostly have the same list of results, and so share one list of keys. The first fills it. */
const keysOf = memoized((results: readonly ResultCells[]) => new Array<string>(results.length));

/** `definition` is the measure's `measureDefinitionKey`. */
export function* groupEstimates(
  context: PassContext,
  group: ResultGroup,
  results: readonly ResultCells[],
  definition: string,
  rowsOf: RowsLookup,
): Task<GroupEstimates> {
  const { measure, scenario, sources } = group;
  const cache = context.cache.of(scenario.key);
  const state = sources.length === 1 ? rowsOf(sources[0]).state : new RowsState(context, sources);
  const isQuick = context.pass === "quick";
  const exact = cache.estimates.get(definition);
  if (exact && state.isCurrent(exact.key)) return { estimates: exact.value, isProvisional: false };
  const provisional = isQuick ? cache.provisionalEstimates?.get(definition) : undefined;
  if (provisional && provisional.basis === exact && state.isCurrent(provisional.key))
    return { estimates: provisional.value, isProvisional: true };

  const cellKeys = keysOf(results);
  const barelyGrown = exact !== undefined && state.isBarelyGrown(exact.key);
  const earlier = isQuick && exact ? lookupOf(exact.cellKeys, exact.value) : undefined;
  const estimates = new Array<Estimate>(results.length);
  for (let i = 0; i < results.length; i++) {
    cellKeys[i] ||= keyOfCells(results[i].cells);
    const quick = isQuick ? { earlier: earlier?.(cellKeys[i], i), barelyGrown } : undefined;
    const basis = basisOf(context.study, group, results[i], rowsOf);
    estimates[i] = yield* estimate(measure, basis, quick);
    if (state.key.rowCount > MAX_ROWS_WITHOUT_PAUSE || i % RESULTS_PER_PAUSE === RESULTS_PER_PAUSE - 1) yield;
  }

  const isProvisional =
    sources.some((source) => rowsOf(source).areFindingsStale) || estimates.some((own) => own.state !== "exact");
  if (isProvisional)
    (cache.provisionalEstimates ??= new Map()).set(definition, { key: state.key, value: estimates, basis: exact });
  else cache.estimates.set(definition, { key: state.key, value: estimates, cellKeys });
  return { estimates, isProvisional };
}

/** Finds an earlier estimate by its key. It is nearly always where it was, so a map of them all is seldom made. */
function lookupOf(
  keys: readonly string[],
  estimates: Estimate[],
): (key: string, index: number) => Estimate | undefined {
  let byKey: Map<string, Estimate> | undefined;
  return (key, index) =>
    keys[index] === key ? estimates[index] : (byKey ??= new Map(keys.map((own, i) => [own, estimates[i]]))).get(key);
}
