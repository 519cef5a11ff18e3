// Says what to write in the spec so that each of a mixed cell's groups gets a cell of its own.
import type { Fix } from "../../protocol/problem";
import type { ProblemContext } from "./check";
import { addUnusedName, placeholderPattern } from "./placeholder-pattern";
import type { GroupSource } from "./row-groups";
import { listed } from "./wording";

function fileAdvice({ study, factors, dataset: { files } }: ProblemContext): string {
  const names = files.toSorted((a, b) => a.rank - b.rank).flatMap(({ name }) => name || []);
  const suggestion = study.results
    .map(({ value }) => placeholderPattern(value, names, [...factors.scenario, ...factors.method]))
    .find((found) => found !== undefined);
  const otherwise = "If they are jobs, check that all ran the same code and settings.";
  if (!suggestion)
    return `If the files are scenarios, write {name} in results for the part of the path that differs, and add name to scenario. ${otherwise}`;
  const { pattern, placeholders } = suggestion;
  const isWritten = study.results.some(({ value }) => value === pattern);
  const write = isWritten
    ? ""
    : `write ${study.results.length > 1 ? "the pattern" : "results:"} ${JSON.stringify(pattern)} and `;
  const exception = placeholders.length > 1 ? ", but for any that only numbers a job" : "";
  return `If the files are scenarios, ${write}add ${listed(placeholders)} to scenario${exception}. ${otherwise}`;
}

function labelAdvice(heading: string, { factors }: ProblemContext): string {
  return factors.method.length === 0
    ? `To tell the rows apart, write method: ${heading} under columns, or make ${heading} the estimand or a scenario.`
    : `To tell the rows apart, make ${heading} the estimand under columns, or add it to scenario or method.`;
}

/** Each path has `{name}` at one step. They are merged into one path, with a placeholder of its own for each. */
function mergedPath(objects: readonly string[]): { object: string; placeholders: string[] } {
  const paths = objects.map((object) => object.split("/"));
  const added = new Set<string>();
  const steps = paths[0].map((step, depth) => {
    if (!paths.some((path) => path[depth] === "{name}")) return step;
    return `{${addUnusedName("name", added)}}`;
  });
  return { object: steps.join("/"), placeholders: [...added] };
}

function listNameAdvice(objects: readonly string[]): string {
  const { object, placeholders } = mergedPath(objects);
  return `To tell the lists apart, write read: { object: ${JSON.stringify(object)} } and add ${listed(placeholders)} to scenario or method.`;
}

const objectsOf = (sources: readonly GroupSource[]): string[] =>
  sources.flatMap((source) => (source.kind === "list name" ? source.object : []));

/**
 * The ways to give list names or row names a role, with the likeliest first. A path is never written alone, since
 * its placeholders would leave the rows pooled.
 */
export function fixesFor(sources: readonly GroupSource[], { study, factors }: ProblemContext): Fix[] {
  const fixesWith = (subject: string, names: readonly string[], object?: string): Fix[] => {
    const added = names.filter((name) => ![...factors.scenario, ...factors.method].includes(name));
    const fix = (role: "scenario" | "estimand" | "method", kept: readonly string[] = []): Fix => ({
      title: `Add the ${subject} to ${role}`,
      change: { kind: "factor", role, columns: [...kept, ...added], object },
    });
    const scenario = study.scenario.map(({ value }) => value);
    // The scenario's factors end with the estimand, where there is one.
    const lacksEstimand = factors.scenario.length === scenario.length;
    return [
      ...(added.length === 1 && factors.method.length === 0 ? [fix("method")] : []),
      ...(added.length === 1 && lacksEstimand ? [fix("estimand")] : []),
      ...(added.length > 0 ? [fix("scenario", scenario)] : []),
    ];
  };
  const objects = objectsOf(sources);
  const path = objects.length > 0 ? mergedPath(objects) : undefined;
  return [
    ...(path ? fixesWith("list names", path.placeholders, path.object) : []),
    ...sources.flatMap((source) =>
      "heading" in source
        ? fixesWith(source.kind === "row name" ? "row names" : `column ${source.heading}`, [source.heading])
        : [],
    ),
  ];
}

export function adviceFor(sources: readonly GroupSource[], context: ProblemContext): string {
  const objects = objectsOf(sources);
  return [
    ...(sources.some(({ kind }) => kind === "file") ? [fileAdvice(context)] : []),
    ...(objects.length > 0 ? [listNameAdvice(objects)] : []),
    ...sources.flatMap((source) => ("heading" in source ? labelAdvice(source.heading, context) : [])),
  ].join(" ");
}
