import { statSync, watch, type FSWatcher } from "node:fs";
import { basename, join } from "node:path";
import { TreeWatches } from "./tree-watches";

/** Watch handles are scarce, and shared with the editor. The poll covers the other folders. */
const MAX_WATCHES = 500;

export interface FolderEvents {
  /** `appeared` is false when only the content of the file can have changed. */
  onPathEvent(path: string, appeared: boolean): void;
  /** Called when a watch fails or its folder is removed, after which anything may have changed. */
  onLost(): void;
}

export interface Watches {
  /**
   * Reports the events of exactly these folders. `bases` are folders that may be held open, such as the spec's. Returns
   * whether any watch is new, since changes just before it began were missed.
   */
  follow(folders: readonly string[], bases: readonly string[]): boolean;
}

/** The operating system's events for a changing set of folders. Any of them may fail to come. */
export function folderWatches(events: FolderEvents): Watches {
  const watches = process.platform === "win32" ? new TreeWatches(events) : new SingleFolderWatches(events);
  return { follow: (folders, bases) => watches.follow(folders.slice(0, MAX_WATCHES), bases) };
}

class SingleFolderWatches implements Watches {
  private readonly watches = new Map<string, { watcher: FSWatcher; inode: number }>();

  constructor(private readonly events: FolderEvents) {}

  follow(folders: readonly string[]): boolean {
    const toWatch = new Set(folders);
    for (const folder of this.watches.keys()) if (!toWatch.has(folder)) this.close(folder);
    return [...toWatch].filter((folder) => this.open(folder)).length > 0;
  }

  private open(folder: string): boolean {
    try {
      const inode = statSync(folder).ino;
      if (this.watches.get(folder)?.inode === inode) return false;
      this.close(folder);
      const watcher = watch(folder, (kind, name) => {
        // A folder's own removal is reported under its own name, and its successor may get the same inode.
        if (name === null || (kind === "rename" && name === basename(folder))) this.handleLostWatch(folder);
        else this.events.onPathEvent(join(folder, name), kind === "rename");
      });
      watcher.on("error", () => this.handleLostWatch(folder));
      this.watches.set(folder, { watcher, inode });
      return true;
    } catch {
      this.close(folder);
      return false;
    }
  }

  private handleLostWatch(folder: string): void {
    this.close(folder);
    this.events.onLost();
  }

  private close(folder: string): void {
    this.watches.get(folder)?.watcher.close();
    this.watches.delete(folder);
  }
}
