// On Windows even asking for a file's size opens it for a moment, and a save that falls in that moment fails. So a file
// that is being saved is left alone until its writer pauses. The constants are judgements.
import { existsSync } from "node:fs";
import { least } from "d3-array";
import { foldCase } from "../discovery/path-spelling";
import { yieldToEventLoop } from "../scheduling/run-task";

/** A file has settled when it has had no event for this long, or for twice the gap between rapid saves. */
const SETTLE_MS = 100;
/** Events that are closer together than this belong to one save. */
const SAME_SAVE_MS = 10;
/** With longer gaps between its saves than this, a file can be read before the next one. */
const RAPID_GAP_MS = 300;
/** A file that has not settled in this time is overdue, and is read all the same. */
const OVERDUE_MS = 1000;
/** With longer gaps between its saves than this, a reading at any moment is unlikely to meet one. */
const REGULAR_GAP_MS = 3000;
/** For this long after a save, the events are trusted to tell of the next one, and the poll passes over the file. */
const TRUST_MS = 30_000;

export interface Change {
  path: string;
  /** Whether the file was made, replaced or deleted, and not only written to. */
  appeared: boolean;
}

interface SavedFile extends Change {
  lastEventAt: number;
  lastAppearedAt: number;
  gapMs: number;
  /** Since when a change has waited to be read. It is absent once the file has settled. */
  waitingSince?: number;
  /** The same time, from when the file has settled until it is read. */
  unreadSince?: number;
  timer?: NodeJS.Timeout;
  /** Is called at the next event, and when it settles. */
  wake?: () => void;
}

interface SettlingListeners {
  onSettled: (change: Change) => void;
  /** Asks for a call of `takeOverdue`. */
  onOverdue: () => void;
}

function isOverdue({ waitingSince = Infinity, lastEventAt }: SavedFile): boolean {
  const now = performance.now();
  return now - waitingSince >= OVERDUE_MS && now - lastEventAt < RAPID_GAP_MS;
}

const isBeingReplaced = ({ lastAppearedAt }: SavedFile): boolean => performance.now() - lastAppearedAt < RAPID_GAP_MS;

/** Tells from file events when a file can be opened without getting in its writer's way. */
export class SettlingFiles {
  private readonly files = new Map<string, SavedFile>();

  constructor(private readonly listeners: SettlingListeners) {}

  /** Records an event that is part of a save. */
  notice({ path, appeared }: Change): void {
    const now = performance.now();
    const file = this.fileAt(path) ?? { path, appeared, lastEventAt: now, lastAppearedAt: -Infinity, gapMs: Infinity };
    this.files.set(foldCase(path), file);
    if (now - file.lastEventAt >= SAME_SAVE_MS) file.gapMs = now - file.lastEventAt;
    file.path = path;
    file.appeared = appeared || (file.appeared && file.waitingSince !== undefined);
    file.lastEventAt = now;
    if (appeared) file.lastAppearedAt = now;
    file.waitingSince ??= file.unreadSince ?? now;
    file.unreadSince = undefined;
    clearTimeout(file.timer);
    const settleMs = file.gapMs < RAPID_GAP_MS ? Math.max(SETTLE_MS, 2 * file.gapMs) : SETTLE_MS;
    file.timer = setTimeout(() => this.settleIfQuiet(file), settleMs);
    file.wake?.();
    if (isOverdue(file)) this.listeners.onOverdue();
  }

  isSettling(path: string): boolean {
    return this.fileAt(path)?.waitingSince !== undefined;
  }

  wasSavedLately(path: string): boolean {
    return this.fileAt(path) !== undefined;
  }

  /**
   * The overdue files to read now. Of those that are saved by replacing them it gives one, just after its next save,
   * which is when the one after is furthest off. The caller must then read it without pausing.
   */
  async takeOverdue(isListed: (path: string) => boolean): Promise<Change[]> {
    for (const file of this.files.values()) this.postponeIfLate(file);
    const overdue = [...this.files.values()].filter(isOverdue);
    const replaced = least(overdue.filter(isBeingReplaced), ({ waitingSince }) => waitingSince);
    const taken = overdue.filter((file) => file === replaced || !isBeingReplaced(file));
    if (replaced) await this.nextSaveOf(replaced, isListed(replaced.path));
    return taken.map((file) => {
      const change = { path: file.path, appeared: file.appeared };
      if (file.waitingSince !== undefined) file.waitingSince = performance.now();
      file.unreadSince = undefined;
      file.appeared = false;
      return change;
    });
  }

  /** Has the next search look at every file that has settled, as it must when events have been lost. */
  forgetSettled(): void {
    for (const [key, { waitingSince, timer }] of this.files) {
      if (waitingSince !== undefined) continue;
      clearTimeout(timer);
      this.files.delete(key);
    }
  }

  dispose(): void {
    for (const file of this.files.values()) {
      file.waitingSince = undefined;
      file.wake?.();
    }
    this.forgetSettled();
  }

  private fileAt(path: string): SavedFile | undefined {
    return this.files.size === 0 ? undefined : this.files.get(foldCase(path));
  }

  /** If other work has kept a settled file unread until its next save is near, that save is waited for. */
  private postponeIfLate(file: SavedFile): void {
    const { unreadSince, gapMs } = file;
    file.unreadSince = undefined;
    const quietMs = performance.now() - file.lastEventAt;
    if (unreadSince === undefined || gapMs > REGULAR_GAP_MS || quietMs < gapMs / 2 || quietMs >= 2 * gapMs) return;
    file.waitingSince = unreadSince;
    clearTimeout(file.timer);
    file.timer = setTimeout(() => this.settleIfQuiet(file), 2 * gapMs - quietMs);
  }

  private async nextSaveOf(file: SavedFile, isListed: boolean): Promise<void> {
    // Events that came while the thread was busy are old.
    await yieldToEventLoop();
    for (
      const end = performance.now() + 2 * RAPID_GAP_MS;
      file.waitingSince !== undefined && performance.now() < end;
    ) {
      await new Promise<void>((resolve) => (file.wake = resolve));
      // Some writers delete a file before they rename the new one.
      if (file.lastAppearedAt === file.lastEventAt && (!isListed || existsSync(file.path))) return;
    }
  }

  private settleIfQuiet(file: SavedFile): void {
    const { lastEventAt } = file;
    // After the thread has been busy, timers run before the events that came meanwhile.
    setImmediate(() => {
      if (file.lastEventAt !== lastEventAt || file.waitingSince === undefined) return;
      file.unreadSince = file.waitingSince;
      file.waitingSince = undefined;
      file.timer = setTimeout(() => this.files.delete(foldCase(file.path)), TRUST_MS);
      file.wake?.();
      this.listeners.onSettled(file);
    });
  }
}
