// The keys that say when cached work still holds after an edit. Each is made from the whole `Study`, less the fields
// that are listed here as harmless. So a new field invalidates everything until it is listed, and nothing goes stale.
import type { Measure, Study } from "./study";

/** These fields bear only on verdicts and messages, which every pass works out afresh. */
const VERDICT_FIELDS = [
  "title",
  "resultsSpan",
  "readSpan",
  "nullValueSpan",
  "keySpans",
  "design",
  "replicates",
  "script",
  "minReplicates",
  "ignore",
  "labels",
  "figures",
] as const;
/** These fields bear on one measure at a time, and so are in `measureDefinitionKey`. */
const MEASURE_FIELDS = ["measures", "bootstrap"] as const;
/** These fields bear on the estimates, but not on what is read from the files. */
const ESTIMATE_FIELDS = ["level", "nullValue", "failures", "outliers", "reference"] as const;

function without<T extends object>(value: T, fields: readonly (keyof T)[]): object {
  return Object.fromEntries(Object.entries(value).filter(([field]) => !fields.includes(field as keyof T)));
}

/** A span is left out, since moving a line in the spec changes no figure. */
function keyOf(...values: unknown[]): string {
  return JSON.stringify(values, (field, value: unknown) =>
    field === "span" ? undefined : value instanceof Map ? [...value] : value,
  );
}

/**
 * Two studies with the same key can share the rows that were read. The truth and the degrees of freedom are often
 * constants that are not stored, so they count only through `storedSources`, which are those that the rows need.
 */
export function storageKey(study: Study, storedSources: unknown): string {
  const settings = without(study, [...VERDICT_FIELDS, ...MEASURE_FIELDS, ...ESTIMATE_FIELDS, "truth", "roles"]);
  return keyOf(settings, without(study.roles, ["df"]), storedSources);
}

/** Two studies with the same key can share the checks' findings, and the estimates of the measures that both define. */
export function estimateSettingsKey(study: Study): string {
  return keyOf(without(study, [...VERDICT_FIELDS, ...MEASURE_FIELDS]));
}

/** The key is the same for two measures that differ only in name or target. */
export function measureDefinitionKey(measure: Measure, study: Study): string {
  return keyOf(without(measure, ["name", "target"]), measure.mce === "bootstrap" && study.bootstrap);
}
