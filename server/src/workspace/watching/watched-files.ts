import { statSync } from "node:fs";
import type { Task } from "../../task/task";
import { fileStateOf, type Listing, type MatchedFile, type MayOpen } from "../discovery/find-files";
import { foldCase } from "../discovery/path-spelling";
import { runTask } from "../scheduling/run-task";
import { folderWatches } from "./folder-watches";
import { SettlingFiles } from "./settling-files";
import { withEarlierStates } from "./unopened-files";

const MIN_POLL_MS = 1000;
/** The rest between polls, as a multiple of a poll's processor time: a quarter of a percent of a core. */
const IDLE_REST_PER_COST = 400;
/** The multiple that applies instead while polls find changes that no event announced. */
const BUSY_REST_PER_COST = 30;
/** Asking for the processor time has its own cost, so steps are timed in batches. */
const BATCH_MS = 5;

export interface WatchOptions {
  /** Whether to use the system's file events as well as the poll. */
  fileEvents: boolean;
  /** The folders that a watch may hold open. */
  bases: () => readonly string[];
  /** Whether a file that is being saved is left alone until it has settled. Only Windows needs that. */
  waitsForSaves?: boolean;
  /** Whether a write to this file may be an append, which is read at once. */
  isAppendable?: (file: MatchedFile) => boolean;
  /** Multiplies the rest between idle polls, for files that seldom change without an event. */
  idleRestFactor?: number;
  /** Whether a new entry at this path could be a match, or lead to one. */
  isRelevant: (path: string) => boolean;
  /** Called when something may have changed, so that the owner calls `list` soon. */
  onPossibleChange: () => void;
}

export function sameFileState(a: MatchedFile, b: MatchedFile): boolean {
  return a.size === b.size && a.modifiedMs === b.modifiedMs && a.inode === b.inode;
}

function sameListing(a: Listing, b: Listing): boolean {
  return (
    a.files.length === b.files.length &&
    a.files.every((file, i) => file.path === b.files[i].path && sameFileState(file, b.files[i])) &&
    JSON.stringify(a.problems) === JSON.stringify(b.problems)
  );
}

/**
 * Runs a task and measures its processor time. By clock time a slow network drive, which has no file events, would
 * hardly ever be polled.
 */
function* withCpuTime<T>(task: Task<T>): Task<{ value: T; costMs: number }> {
  for (let costMs = 0; ; yield) {
    const before = process.cpuUsage();
    const batchEnd = performance.now() + BATCH_MS;
    let step = task.next();
    while (!step.done && performance.now() < batchEnd) step = task.next();
    const { user, system } = process.cpuUsage(before);
    costMs += (user + system) / 1000;
    if (step.done) return { value: step.value, costMs };
  }
}

/** Keeps a listing up to date. The poll finds every change, and file events only find a change sooner. */
export class WatchedFiles {
  private listing?: Listing;
  private indexOf = new Map<string, number>();
  /** The listed paths by their folded case. An event has the disk's spelling, and a pattern may have another. */
  private byFoldedCase?: Map<string, string>;
  private readonly touched = new Set<string>();
  /** Why the next `list` has to search afresh. */
  private searchReason?: "event" | "poll" = "event";
  private searching = false;
  private poll?: NodeJS.Timeout;
  private readonly watches = folderWatches({
    onPathEvent: (path, appeared) => this.handleEvent(path, appeared),
    onLost: () => {
      this.settling.forgetSettled();
      this.invalidate();
    },
  });
  private readonly settling = new SettlingFiles({
    onSettled: ({ path, appeared }) => this.notice(path, appeared),
    onOverdue: () => this.options.onPossibleChange(),
  });

  constructor(
    private readonly find: (mayOpen: MayOpen) => Task<Listing>,
    private readonly options: WatchOptions,
  ) {}

  /** The current listing, which is the same object as before if nothing has changed. Calls must not overlap. */
  async list(signal: AbortSignal): Promise<Listing> {
    const overdue = await this.settling.takeOverdue((path) => this.listedInAnyCase(path) !== undefined);
    for (const { path, appeared } of overdue) this.notice(path, appeared);
    const due = new Set(overdue.map(({ path }) => foldCase(path)));
    const isReady = (path: string): boolean => !this.settling.isSettling(path) || due.has(foldCase(path));
    const updated = this.searchReason ? undefined : this.updateTouchedFiles(isReady);
    return (this.listing = updated ?? (await this.search(isReady, signal)));
  }

  /** Handles a change at one path. */
  notice(path: string, appeared: boolean): void {
    if (!this.indexOf.has(path) && appeared && this.options.isRelevant(path)) this.invalidate();
    const listed = this.listedInAnyCase(path);
    // A search under way may have just found this file, and taken its size too early.
    if (!listed && !this.searching) return;
    this.touched.add(listed?.path ?? path);
    this.options.onPossibleChange();
  }

  invalidate(reason: "event" | "poll" = "event"): void {
    this.searchReason ??= reason;
    this.options.onPossibleChange();
  }

  /** Stops watching. The caller must first abort any `list` that is under way. */
  dispose(): void {
    clearTimeout(this.poll);
    this.settling.dispose();
    this.watches.follow([], []);
  }

  private listedAt(path: string): MatchedFile | undefined {
    return this.listing?.files[this.indexOf.get(path) ?? -1];
  }

  private listedInAnyCase(path: string): MatchedFile | undefined {
    if (this.indexOf.has(path)) return this.listedAt(path);
    this.byFoldedCase ??= new Map([...this.indexOf.keys()].map((listed) => [foldCase(listed), listed]));
    return this.listedAt(this.byFoldedCase.get(foldCase(path)) ?? path);
  }

  private handleEvent(path: string, appeared: boolean): void {
    const { waitsForSaves = process.platform === "win32", isAppendable } = this.options;
    const listed = this.listedInAnyCase(path);
    const isSettling = this.settling.isSettling(path);
    const isSave = appeared || (listed ? !isAppendable?.(listed) : isSettling);
    if (waitsForSaves && isSave) this.settling.notice({ path, appeared });
    else if (!isSettling) this.notice(path, appeared);
  }

  /** Updates the listing for the files that events have named. Returns undefined when a full search is needed. */
  private updateTouchedFiles(isReady: MayOpen): Listing | undefined {
    if (!this.listing || this.touched.size === 0) return this.listing;
    const files = [...this.listing.files];
    try {
      for (const path of this.touched) {
        const index = this.indexOf.get(path);
        if (index === undefined || !isReady(path)) continue;
        const stats = statSync(path);
        if (!stats.isFile()) return undefined;
        files[index] = { ...files[index], ...fileStateOf(stats) };
      }
    } catch {
      return undefined;
    }
    this.touched.clear();
    return { ...this.listing, files };
  }

  private async search(isReady: MayOpen, signal: AbortSignal): Promise<Listing> {
    const isFirst = !this.listing;
    const unannounced = this.searchReason === "poll" && this.touched.size === 0;
    this.searchReason = undefined;
    const touched = new Set(this.touched);
    this.touched.clear();
    const unopened = new Set<string>();
    const mayOpen = (path: string): boolean => {
      const isUpToDate = this.settling.wasSavedLately(path) && this.indexOf.has(path) && !touched.has(path);
      if (isUpToDate || !isReady(path)) unopened.add(path);
      return !unopened.has(path);
    };
    this.searching = true;
    try {
      const { value, costMs } = await runTask(withCpuTime(this.find(mayOpen)), { signal });
      signal.throwIfAborted();
      const found = withEarlierStates(value, unopened, (path) => this.listedAt(path));
      const unchanged = this.listing && sameListing(this.listing, found) ? this.listing : undefined;
      if (!unchanged) {
        this.listing = found;
        this.indexOf = new Map(found.files.map(({ path }, index) => [path, index]));
        this.byFoldedCase = undefined;
      }
      if (this.options.fileEvents && this.watches.follow([...found.folders], this.options.bases())) this.invalidate();

      clearTimeout(this.poll);
      const isBusy = !unchanged && (unannounced || isFirst);
      const rest = costMs * (isBusy ? BUSY_REST_PER_COST : IDLE_REST_PER_COST * (this.options.idleRestFactor ?? 1));
      this.poll = setTimeout(() => this.invalidate("poll"), Math.max(MIN_POLL_MS, rest));
      return unchanged ?? found;
    } catch (error) {
      this.searchReason = "event";
      for (const path of touched) this.touched.add(path);
      throw error;
    } finally {
      this.searching = false;
    }
  }
}
