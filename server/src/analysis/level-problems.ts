import type { CellRows, Dataset } from "../dataset/dataset";
import { indexOfName } from "../dataset/level-names";
import { plural } from "../format/numbers";
import { closestSpelling, quotedList } from "../format/suggest";
import type { Problem, Span } from "../protocol/problem";
import type { Level } from "../readers/values";
import type { Located, Study } from "../spec/study";
import { nullValueOf, truthSource, type ObservedDesign } from "./design";

/** Each search goes through every level. Where more names than this have no rows, they are yet to come. */
const MAX_SPELLING_SEARCHES = 10;

function noResults({ results, resultsSpan, where, methods, estimands }: Study, { fileCount }: Dataset): Problem {
  const selectors = Object.entries({ where, methods, estimands }).flatMap(([key, value]) => (value ? [key] : []));
  const message =
    fileCount === 0
      ? `No results yet: no file matches ${quotedList(results.map(({ value }) => value))}. Paths are relative to this spec.`
      : `No results yet: ${plural(fileCount, "file")} found, with no rows${selectors.length > 0 ? ` that pass ${quotedList(selectors)}` : ""}.`;
  return { code: "no-results", severity: "warning", message, span: resultsSpan };
}

/** A level that no row has may be misspelt or yet to come. Either way the study is not finished. */
function levelsWithoutRows(
  noun: string,
  named: Located<string[]>[],
  levelsOfCells: () => (readonly Level[])[],
): Problem[] {
  if (named.length === 0) return [];
  const present = levelsOfCells();
  const names = named.map(({ value }) => value);
  const indicesWithRows = new Set(present.map((levels) => indexOfName(names, levels)));
  const spellings = (): Set<string> => new Set(present.map((levels) => levels.map(({ label }) => label).join(" / ")));
  return named
    .filter((_, index) => !indicesWithRows.has(index))
    .map(({ value, span }, nth) => {
      const name = value.join(" / ");
      const meant = nth < MAX_SPELLING_SEARCHES ? closestSpelling(name, spellings()) : undefined;
      const advice = meant === undefined ? "" : ` Did you mean "${meant}"?`;
      return {
        code: "no-results",
        severity: "warning",
        message: `No results yet for the ${noun} "${name}".${advice}`,
        span,
      };
    });
}

/** The error for a map by estimand, under `key`, that has no value for some cells. */
function estimandsWithoutValue(key: string, lacking: readonly CellRows[], span: Span): Problem[] {
  if (lacking.length === 0) return [];
  const estimands = new Set(lacking.map((cell) => cell.scenario.at(-1)?.label ?? ""));
  const message = `"${key}" has no value for the estimand ${quotedList([...estimands])}. Give one, or list the estimands to keep under "estimands".`;
  return [{ code: "invalid-spec", severity: "error", message, span }];
}

function estimandsWithoutTruth(study: Study, cells: readonly CellRows[]): Problem[] {
  if (study.truth?.kind !== "by-estimand") return [];
  const lacking = cells.filter((cell) => !truthSource(study, cell));
  return estimandsWithoutValue("truth", lacking, [...study.truth.sources.values()][0].span);
}

function estimandsWithoutNullValue(study: Study, cells: readonly CellRows[]): Problem[] {
  const owners = [{ nullValue: study.nullValue, span: study.nullValueSpan ?? study.resultsSpan }, ...study.measures];
  return owners.flatMap(({ nullValue, span }) => {
    if (typeof nullValue !== "object") return [];
    const lacking = cells.filter((cell) => Number.isNaN(nullValueOf(nullValue, cell)));
    return estimandsWithoutValue("null_value", lacking, span);
  });
}

/** The problems that arise where the levels that the spec names are not those that the files hold. */
export function levelProblems(study: Study, { scenarios }: ObservedDesign, dataset: Dataset): Problem[] {
  const { cells, problems } = dataset;
  if (scenarios.length === 0)
    return problems.some(({ severity }) => severity === "error") ? [] : [noResults(study, dataset)];
  const estimands = (study.estimands ?? []).map(({ value, span }) => ({ value: [value], span }));
  const methods = (): (readonly Level[])[] => [
    ...new Map(cells.map(({ methodKey, method }) => [methodKey, method])).values(),
  ];
  const { reference } = study;
  const isReferenceListed = study.methods?.some(({ value }) => value.join() === reference?.value.join());
  return [
    ...levelsWithoutRows("method", study.methods ?? [], methods),
    ...levelsWithoutRows("method", reference && !isReferenceListed ? [reference] : [], methods),
    ...levelsWithoutRows("estimand", estimands, () => scenarios.map(({ cells: [{ scenario }] }) => scenario.slice(-1))),
    ...estimandsWithoutTruth(study, cells),
    ...estimandsWithoutNullValue(study, cells),
  ];
}
