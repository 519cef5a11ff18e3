// Expands the wildcards in paths on the command line, which the shells of Windows leave to the program.
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { quotedList } from "../format/suggest";
import { wholeLine } from "../protocol/problem";
import { runToEnd } from "../task/task";
import { findFiles, type MatchedFile } from "../workspace/discovery/find-files";

/** A path that exists stands for itself, whatever is in its name. */
const isPattern = (path: string): boolean => /[*?]/.test(path) && !existsSync(path);

/** The files that the pattern would match under `results`, in a spec in the working directory. */
function filesMatching(pattern: string): MatchedFile[] {
  const { files, problems } = runToEnd(findFiles(resolve("spec"), [{ value: pattern, span: wholeLine(1) }]));
  if (problems.length > 0) throw new Error(`${pattern}: ${problems[0].message}`);
  return files;
}

/** The absolute paths that an argument stands for: the files that it matches, or else the folders with files in them. */
export function pathsOf(argument: string): string[] {
  if (!isPattern(argument)) return [resolve(argument)];
  const pattern = argument.replace(/[/\\]+$/, "");
  const files = pattern === argument ? filesMatching(pattern) : [];
  if (files.length > 0) return files.map(({ path }) => path);
  const folders = new Set(filesMatching(`${pattern}/*`).map(({ path }) => dirname(path)));
  if (folders.size === 0) throw new Error(`No file matches ${argument}.`);
  return [...folders];
}

/** The absolute path of the one spec that an argument stands for. If there is none, reading the path will say so. */
export function specPathOf(argument: string): string {
  if (!isPattern(argument)) return resolve(argument);
  // A wildcard passes over specs unless it spells out their ending, which `*.yaml` and `trial*` do not.
  const named = filesMatching(argument.replace(/\*(\.ya?ml)?$/, "*.study.{yaml,yml}"));
  const specs = named.length > 0 ? named : filesMatching(argument);
  if (specs.length > 1) {
    const names = specs.map(({ name }) => name);
    throw new Error(`${argument} matches ${quotedList(names)}. Name one spec.`);
  }
  return specs.at(0)?.path ?? resolve(argument);
}
