import { setTimeout as sleep } from "node:timers/promises";
import type { Analysis } from "../../analysis";
import type { Dataset, FileProblem } from "../../dataset/dataset";
import { SpecMismatchError } from "../../dataset/ingest/header";
import { RowStore } from "../../dataset/row-store";
import { idColumnsOf, readRequestOf, storagePlanOf, type StoragePlan } from "../../dataset/storage-plan";
import { plural } from "../../format/numbers";
import { readLine } from "../../format/read-line";
import type { Fix } from "../../protocol/problem";
import { ShapeError, UnreadableFileError, type ReadRequest } from "../../readers/batch";
import type { Study } from "../../spec/study";
import type { MatchedFile } from "../discovery/find-files";
import { causeOf, mayBeLocked } from "../errors";
import { tuneEngineFor } from "../scheduling/engine-flags";
import { SLICE_MS, yieldToEventLoop, type RunOptions } from "../scheduling/run-task";
import { sameFileState } from "../watching/watched-files";
import { FileFollower, type AfterRead } from "./file-follower";
import { asFileSets, withCurrentState, type FileSet } from "./file-sets";
import { nameForgottenFactor } from "./forgotten-factor";
import { LockWait } from "./locked-file";

/** A file that has not changed for this long is probably not in the middle of a line. */
export const QUIET_MS = 1000;
/** A binary file that is still unreadable after this long without a change is not just half written. */
const REWRITE_MS = 2000;
const RETRY_MS = 100;
const MAX_RETRIES = 100;
const MAX_FILE_PROBLEMS = 10;

interface FollowedFile {
  follower: FileFollower;
  /** The file as it was when last read to its end. */
  lastRead?: MatchedFile;
  /** When the file was last seen to change, by this machine's clock. */
  changedAt: number;
  problem?: FileProblem;
  /** Whether the problem is a system error, such as a denied permission, which can end with no change to the file. */
  isSystemError?: boolean;
  /** The problem to report, unless the file turns out to have been read in the middle of a write. */
  unconfirmedProblem?: FileProblem;
  /** The cached hint for the duplicate-replicate message, and the file size at which it was found. */
  duplicateHint?: { size: number; sentence: string };
}

const isUnchanged = (file: FileSet, followed: FollowedFile | undefined): boolean =>
  followed?.lastRead !== undefined && sameFileState(file, followed.lastRead);

/**
 * The problem that a read error stands for, or undefined if the file has been deleted. Other exceptions are rethrown.
 */
function problemWith(file: FileSet, error: unknown, { readSpan }: Study): FileProblem | undefined {
  if (error instanceof SpecMismatchError) return error.problem;
  const cannotRead = (code: FileProblem["code"], cause: string): FileProblem => ({
    code,
    severity: "error",
    message: `Cannot read ${file.name}: ${cause}.`,
  });
  if (error instanceof ShapeError) {
    const [fix, ...otherFixes] = error.suggestions.map((settings): Fix => ({
      title: `Write ${readLine(settings)}`,
      change: { kind: "read", settings },
    }));
    return { ...cannotRead(error.code, error.message), span: readSpan, fix, otherFixes };
  }
  if (error instanceof UnreadableFileError) return cannotRead(error.code, error.message);
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (syscall === undefined) throw error;
  if (code === "ENOENT") return undefined;
  return cannotRead("unreadable-file", mayBeLocked(error) ? causeOf(error) : message.split(",")[0]);
}

/** Keeps a study's rows the same as its files'. */
export class ResultLoader {
  private readonly storagePlan: StoragePlan;
  private readonly request: ReadRequest;
  private readonly store: RowStore;
  private readonly followed = new Map<string, FollowedFile>();
  private names: string[] = [];
  /** The cached dataset, which is dropped whenever a row or a problem changes. */
  private snapshot?: Dataset;

  /** When `live`, a last line with no line end is counted only once its file has been quiet for a while. */
  constructor(
    study: Study,
    private readonly options: { live: boolean },
  ) {
    this.storagePlan = storagePlanOf(study);
    this.request = readRequestOf(this.storagePlan);
    this.store = new RowStore(this.storagePlan);
  }

  /** Whether the loaded rows also serve an edited study. If not, a new loader has to read the files again. */
  canServe(study: Study): boolean {
    // A problem with a span points into the old spec's text, so it has to be found again.
    const pointsAtSpec =
      study !== this.storagePlan.study && [...this.followed.values()].some(({ problem }) => problem?.span);
    return !pointsAtSpec && storagePlanOf(study).key === this.storagePlan.key;
  }

  /**
   * Reads what has changed. Calls must not overlap. After an abort, the next call continues where this one stopped.
   * `again` asks for another call in about a second, even if no file changes.
   */
  async sync(matched: readonly MatchedFile[], options: RunOptions = {}): Promise<{ changed: boolean; again: boolean }> {
    const files = asFileSets(matched, this.request);
    this.keepOnly(files);
    const stale = files.filter(
      (file) => !isUnchanged(file, this.followed.get(file.name)) || this.followed.get(file.name)?.isSystemError,
    );
    const afterRead = this.afterReadFor(stale, options);
    const lockWait = new LockWait(options.signal);
    for (const file of stale) {
      options.signal?.throwIfAborted();
      await this.read(file, afterRead, lockWait);
    }

    let again = false;
    for (const file of files) {
      const followed = this.followed.get(file.name);
      if (followed?.unconfirmedProblem && !this.options.live) await this.waitForWriter(file, followed, afterRead);
      if (followed?.unconfirmedProblem && !this.confirmProblem(followed)) again = true;
      if (!followed?.follower.hasUncountedLine) continue;
      if (this.options.live && Date.now() - followed.changedAt < QUIET_MS) again = true;
      else await this.readOrReport(file, followed, () => followed.follower.countLastLine(file));
    }
    return { changed: this.snapshot === undefined, again };
  }

  /** Whether a file was last read as text, of which only what is appended has to be read. */
  isAppendable({ name }: MatchedFile): boolean {
    return this.followed.get(name)?.follower.isWhole === false;
  }

  dataset(): Dataset {
    tuneEngineFor(this.store.index.cellCount);
    return (this.snapshot ??= this.store.snapshot(this.names, this.problems()));
  }

  /** Adds to each duplicate-replicate problem the columns that would tell the duplicates apart. */
  async addDuplicateHint(analysis: Analysis): Promise<Analysis> {
    const followed = this.followed.get(analysis.duplicateIdFile ?? "");
    if (!followed?.lastRead) return analysis;
    const { factors, study } = this.storagePlan;
    const key = [...idColumnsOf(study).map(({ value }) => value), ...factors.scenario, ...factors.method];
    const { path, size } = followed.lastRead;
    if (!followed.duplicateHint || size > 2 * followed.duplicateHint.size || size < followed.duplicateHint.size) {
      // The hint is optional, so a failure to read the file is left for the next `sync` to report.
      followed.duplicateHint = { size, sentence: await nameForgottenFactor(path, this.request, key).catch(() => "") };
    }
    const { sentence } = followed.duplicateHint;
    const problems = analysis.problems.map((problem) =>
      problem.code === "duplicate-replicate" ? { ...problem, message: problem.message + sentence } : problem,
    );
    return { ...analysis, problems };
  }

  private keepOnly(files: readonly MatchedFile[]): void {
    this.names = files.map(({ name }) => name);
    const present = new Set(this.names);
    for (const [name, { follower }] of this.followed) {
      if (present.has(name)) continue;
      follower.forget();
      this.followed.delete(name);
      this.snapshot = undefined;
    }
  }

  private async read(file: FileSet, afterRead: AfterRead, lockWait: LockWait): Promise<void> {
    const known = this.followed.get(file.name);
    const followed = known ?? { follower: new FileFollower(this.store, this.request), changedAt: 0 };
    this.followed.set(file.name, followed);
    const wasInterrupted = followed.lastRead === undefined;
    // A lock that has been reported is not waited for again.
    const mayWait = !followed.isSystemError;
    followed.changedAt = known ? Date.now() : Math.min(Date.now(), file.modifiedMs);
    followed.lastRead = followed.problem = followed.isSystemError = followed.unconfirmedProblem = undefined;
    const catchUp = (): Promise<void> => followed.follower.catchUp(file, afterRead, wasInterrupted);
    await this.readOrReport(file, followed, mayWait ? () => lockWait.retry(catchUp) : catchUp);
    followed.lastRead = file;
  }

  private async readOrReport(
    file: FileSet,
    followed: FollowedFile,
    reading: () => Promise<void> | void,
  ): Promise<void> {
    this.snapshot = undefined;
    try {
      await reading();
    } catch (error) {
      const problem = problemWith(file, error, this.storagePlan.study);
      followed.isSystemError = !(error instanceof UnreadableFileError || error instanceof SpecMismatchError);
      // A shape is that of a sound file. Only files that are set side by side can be caught between two writes.
      const mayBeHalfWritten =
        followed.follower.isWhole && (!(error instanceof ShapeError) || file.members !== undefined);
      if (mayBeHalfWritten && !followed.isSystemError && problem?.code === "unreadable-file")
        followed.unconfirmedProblem = problem;
      else this.discardRowsAndReport(followed, problem);
    }
  }

  private discardRowsAndReport(followed: FollowedFile, problem: FileProblem | undefined): void {
    this.snapshot = followed.unconfirmedProblem = undefined;
    followed.problem = problem;
    followed.follower.forget();
  }

  /** Reports the unconfirmed problem if the file has been unchanged for long enough, and returns whether it did. */
  private confirmProblem(followed: FollowedFile): boolean {
    const isQuiet = Date.now() - followed.changedAt >= REWRITE_MS;
    if (isQuiet) this.discardRowsAndReport(followed, followed.unconfirmedProblem);
    return isQuiet;
  }

  /** Waits briefly for a binary file's writer to finish, since a one-off check has no earlier rows to fall back on. */
  private async waitForWriter(file: FileSet, followed: FollowedFile, afterRead: AfterRead): Promise<void> {
    for (let tries = 0; tries < MAX_RETRIES && followed.unconfirmedProblem && !this.confirmProblem(followed); tries++) {
      await sleep(RETRY_MS);
      const now = withCurrentState(file);
      if (now && !isUnchanged(now, followed)) await this.read(now, afterRead, new LockWait());
    }
    if (followed.unconfirmedProblem) this.discardRowsAndReport(followed, followed.unconfirmedProblem);
  }

  /** Makes the callback that reports progress, lets other work run, and tells the store how many rows to expect. */
  private afterReadFor(files: readonly MatchedFile[], { signal, onProgress }: RunOptions): AfterRead {
    const bytesRead = (file: FileSet): number => this.followed.get(file.name)?.follower.bytesRead ?? 0;
    const toRead = files.reduce((bytes, file) => bytes + Math.max(0, file.size - bytesRead(file)), 0);
    const before = [...this.followed.values()].reduce((bytes, { follower }) => bytes + follower.bytesRead, 0);
    let done = 0;
    let sliceStart = performance.now();
    return async (bytes) => {
      done += bytes;
      this.store.capacityHint.growth = (before + toRead) / (before + done);
      if (performance.now() - sliceStart < SLICE_MS) return;
      onProgress?.(Math.min(1, done / toRead));
      await yieldToEventLoop();
      signal?.throwIfAborted();
      sliceStart = performance.now();
    };
  }

  /** The files' problems, with those that differ only in the file's name merged into one. */
  private problems(): FileProblem[] {
    const kinds = new Map<string, FileProblem[]>();
    for (const name of this.names) {
      const problem = this.followed.get(name)?.problem;
      if (!problem) continue;
      const kind = problem.message.replace(name, "");
      const alike = kinds.get(kind) ?? [];
      alike.push(problem);
      kinds.set(kind, alike);
    }
    return [...kinds.values()].slice(0, MAX_FILE_PROBLEMS).map(([first, ...others]) => ({
      ...first,
      message:
        others.length === 0
          ? first.message
          : `${first.message} The same holds for ${plural(others.length, "other file")}.`,
    }));
  }
}
