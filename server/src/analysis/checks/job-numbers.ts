// Finds the numbers of the jobs that wrote a study's results: in a placeholder, in the files' names, or in a column.
import { max, range } from "d3-array";
import type { ResultFile } from "../../dataset/dataset";
import { IncrementalScan } from "../../dataset/incremental-scan";
import { IdStretches, type Stretch } from "../../dataset/stretches";
import { wordsOf } from "../../format/text";
import { placeholdersIn } from "../../glob/glob";
import { ANY_TIME, lastWordOf, NUMBER, PATH_WORDS, splitName, withoutTimeStamps } from "../../readers/file-names";
import type { Study } from "../../spec/study";
import type { ProblemContext } from "./check";
import { settingLabel } from "./wording";

/** Some jobs with consecutive numbers, or most often just one. */
export interface Jobs extends Stretch {
  /** Names the jobs that are numbered together: the pattern of their files, or their scenario. */
  series: string;
  /** Whether a word such as "job" says what the number is. */
  isNamed: boolean;
}

/** `simlens run` numbers its tasks over all scenarios, and may skip a number. */
const WRITTEN_BY_RUN = /task-\d/;
/** These words come before numbers that count nothing, or that count what need not write a file. */
const NOT_A_JOB = /^(seed|rng|pid|proc|process|jobid|worker|node|core|thread)$/i;
/** A number of this many digits in a name is taken for a seed or a scheduler's id, which differs from job to job. */
const LONG_NUMBER = /(?<![\d.])\d{5,}/g;

const isJobWord = (word: string): boolean => PATH_WORDS.job(word) && !NOT_A_JOB.test(word);

function isJobName(name: string): boolean {
  const words = wordsOf(name);
  return words.some((word) => /^(job|task|array|shard|chunk|batch)(id)?$/.test(word)) && !words.includes("seed");
}

/** The numbers in a file's name that could be its job's, from the last to the first. */
function candidatesIn(fileName: string, factors: readonly string[]): Jobs[] {
  const name = withoutTimeStamps(fileName);
  const asPattern = (text: string): string => text.replaceAll(ANY_TIME, "*").replace(LONG_NUMBER, "*");
  const candidates = [...splitName(name).stem.matchAll(NUMBER)].flatMap(({ 0: digits, index }) => {
    const before = name.slice(0, index);
    const word = lastWordOf(before);
    const isSetting = word.length === 1 || before.endsWith("=") || factors.includes(word.toLowerCase());
    const isNamed = isJobWord(word);
    if (!/^\d{1,5}$/.test(digits) || NOT_A_JOB.test(word) || (isSetting && !isNamed)) return [];
    const series = `${asPattern(before)}*${asPattern(name.slice(index + digits.length))}`;
    return [{ first: Number(digits), last: Number(digits), series, isNamed }];
  });
  const named = candidates.filter(({ isNamed }) => isNamed);
  return (named.length > 0 ? named : candidates).reverse();
}

/** A study may have thousands of files, whose names are not taken apart again at each append. */
const knownCandidates = new WeakMap<Study, Map<string, Jobs[]>>();

function jobsInNames({ study, factors, dataset }: ProblemContext, files: readonly ResultFile[]): Jobs[] {
  const factorNames = [...factors.scenario, ...factors.method].map((name) => name.toLowerCase());
  const known = knownCandidates.get(study);
  const byName = new Map(files.map(({ name }) => [name, known?.get(name) ?? candidatesIn(name, factorNames)]));
  knownCandidates.set(study, byName);
  const candidates = [...byName.values()];

  const factorLevels = factorNames.map(() => new Set<number>());
  // One number alone is never taken for a job's, so a study of one file is spared the search.
  for (const { scenario, method } of files.length > 1 ? dataset.cells : []) {
    for (let i = 0; i < factorLevels.length; i++)
      factorLevels[i].add((i < scenario.length ? scenario[i] : method[i - scenario.length]).number);
  }
  const areLevels = (jobs: readonly Jobs[]): boolean => {
    const numbers = new Set(jobs.map(({ first }) => first));
    // A `where` may have taken some levels away, though their files are still there.
    const mayLackLevels = study.where !== undefined && !jobs.every(({ isNamed }) => isNamed);
    const isAsLarge = ({ size }: Set<number>): boolean => size === numbers.size || (mayLackLevels && size > 1);
    return factorLevels.some((levels) => isAsLarge(levels) && [...levels].every((level) => numbers.has(level)));
  };
  const byPosition = range(max(candidates, ({ length }) => length) ?? 0).map((position) =>
    candidates.flatMap((own) => own.at(position) ?? []),
  );
  return byPosition.find((jobs) => !areLevels(jobs)) ?? [];
}

function jobsInPlaceholder({ study, factors }: ProblemContext, files: readonly ResultFile[]): Jobs[] {
  const factorNames = [...factors.scenario, ...factors.method];
  const placeholders = placeholdersIn(...study.results.map(({ value }) => value));
  const placeholder = placeholders.findLast((name) => isJobName(name) && !factorNames.includes(name));
  if (placeholder === undefined) return [];
  return files.flatMap(({ captures = new Map<string, string>() }) => {
    const digits = captures.get(placeholder) ?? "";
    if (!/^\d+$/.test(digits)) return [];
    const others = [...captures].filter(([name]) => name !== placeholder).map(([name, text]) => `${name} = ${text}`);
    return [{ first: Number(digits), last: Number(digits), series: others.join(", "), isNamed: true }];
  });
}

/** Each scan is kept for as long as the ids that it reads keep their meaning. */
const columnScans = new WeakMap<object, IncrementalScan<IdStretches>>();

/** Keeps up to date each cell's whole numbers in one of the columns under `replicate`. */
function scanOfColumn({ study, dataset }: ProblemContext, column: number): IncrementalScan<IdStretches> {
  const [{ jointIds }] = dataset.files;
  const scan =
    columnScans.get(jointIds ?? study) ??
    new IncrementalScan(
      () => new IdStretches(1),
      (numbers, { ids, size }, from) => {
        for (let row = from; ids && row < size; row++) {
          const code = jointIds?.partOf(ids.at(row), column) ?? ids.at(row);
          if (code >= 0) numbers.add(code);
        }
      },
    );
  columnScans.set(jointIds ?? study, scan);
  return scan;
}

function jobsInColumn(context: ProblemContext): Jobs[] {
  const { study, cells } = context;
  const column = study.replicate.findIndex(({ value }) => isJobName(value));
  // A `where` may have taken all the rows of a job.
  if (column < 0 || study.where) return [];
  const scan = scanOfColumn(context, column);
  return cells.flatMap(({ cell, levels }) => {
    const series = settingLabel(study, levels);
    return scan
      .of(cell)
      .list()
      .map((numbers) => ({ ...numbers, series, isNamed: true }));
  });
}

/** The jobs that have left results, from the first source that has any. A job may be listed more than once. */
export function jobsOf(context: ProblemContext): Jobs[] {
  const allFiles = context.dataset.files.filter(({ name }) => name !== "").sort((a, b) => a.rank - b.rank);
  const files = allFiles.filter(({ name }) => !WRITTEN_BY_RUN.test(name));
  if (files.length === 0) return [];
  const inPlaceholder = jobsInPlaceholder(context, files);
  if (inPlaceholder.length > 0) return inPlaceholder;
  const inColumn = files.length === allFiles.length ? jobsInColumn(context) : [];
  return inColumn.length > 0 ? inColumn : jobsInNames(context, files);
}
