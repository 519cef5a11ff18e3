// The files that a study reads: its results, and the table of its design if it has one.
import { basename, dirname, join, resolve, sep } from "node:path";
import type { Located, Study } from "../../spec/study";
import type { Task } from "../../task/task";
import { findFiles, type Listing, type MatchedFile, type MayOpen } from "./find-files";
import { isSamePath } from "./path-spelling";

type StudyPaths = Pick<Study, "results" | "design">;

/** Resolves a path that a spec gives. It is relative to the spec's folder, and may have either kind of slash. */
export function pathFrom(specPath: string, { value }: { value: string }): string {
  return resolve(dirname(specPath), value.replaceAll("\\", "/"));
}

/** Where `simlens run` keeps its record and logs: `sim.run` beside `sim.study.yaml`. */
export function runFolderOf(specPath: string): string {
  return join(dirname(specPath), `${basename(specPath).replace(/(\.study)?\.ya?ml$/, "")}.run`);
}

export function patternsOf({ results, design }: StudyPaths): Located<string>[] {
  return design?.table ? [...results, design.table] : results;
}

/** Lists every file whose change bears on the study. */
export function findStudyFiles(specPath: string, study: StudyPaths, mayOpen?: MayOpen): Task<Listing> {
  return findFiles(specPath, patternsOf(study), mayOpen);
}

/** Tells the results from the study's other files, which a pattern such as `*.csv` matches too. */
export function sortStudyFiles(
  specPath: string,
  { design }: StudyPaths,
  files: readonly MatchedFile[],
): { results: MatchedFile[]; designTable?: MatchedFile } {
  const tablePath = design?.table && pathFrom(specPath, design.table);
  const designTable = tablePath === undefined ? undefined : files.find(({ path }) => isSamePath(path, tablePath));
  const runFolder = runFolderOf(specPath);
  const isOfRun = (path: string): boolean =>
    path[runFolder.length] === sep && isSamePath(path.slice(0, runFolder.length), runFolder);
  return { results: files.filter((file) => file !== designTable && !isOfRun(file.path)), designTable };
}
