// On Windows a watched folder cannot be deleted and made again, and the folders above it cannot be renamed. So a folder
// of results is never watched itself: its events come from one watch on a whole tree, which the process shares.
import { statSync, watch, type FSWatcher } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join } from "node:path";
import { foldCase, isWithin, realPathOf } from "../discovery/path-spelling";
import type { FolderEvents, Watches } from "./folder-watches";

interface Tree {
  watcher: FSWatcher;
  inode: number;
  users: Set<TreeWatches>;
}

/** The trees that are being watched, by the real paths of their tops. */
const trees = new Map<string, Tree>();

function* selfAndAncestorsOf(path: string): Generator<string> {
  yield path;
  if (dirname(path) !== path) yield* selfAndAncestorsOf(dirname(path));
}

/** The top of the tree to watch for a folder, or undefined if the poll alone has to do. All the paths are real. */
export function treeTopFor(folder: string, bases: readonly string[], userHome: string): string | undefined {
  const base = bases.find((candidate) => isWithin(candidate, folder));
  if (base !== undefined) return base;
  // A tree that holds the user's home has the events of every program that is running.
  const above = [...selfAndAncestorsOf(folder)].slice(1).filter((top) => !isWithin(top, userHome));
  return above.find((top) => bases.some((candidate) => isWithin(top, candidate))) ?? above.at(-1);
}

export class TreeWatches implements Watches {
  private realPaths = new Map<string, string>();
  /** The followed folders, by the folded case of their real paths. */
  private byRealPath = new Map<string, string[]>();
  /** Those keys, and the keys of the folders above them. */
  private leadingToFollowed = new Set<string>();

  constructor(private readonly events: FolderEvents) {}

  follow(folders: readonly string[], bases: readonly string[]): boolean {
    const before = this.realPaths;
    const realOf = (path: string): string => before.get(path) ?? realPathOf(path);
    this.realPaths = new Map(folders.map((folder) => [folder, realOf(folder)]));
    this.byRealPath = new Map();
    for (const [folder, real] of this.realPaths)
      this.byRealPath.set(foldCase(real), [...(this.byRealPath.get(foldCase(real)) ?? []), folder]);
    this.leadingToFollowed = new Set([...this.byRealPath.keys()].flatMap((key) => [...selfAndAncestorsOf(key)]));

    // The outermost tree is preferred, which in an editor is the workspace.
    const outermostFirst = [...trees.keys(), ...bases.map(realOf)].sort((a, b) => a.length - b.length);
    const home = realPathOf(homedir());
    const tops = new Set([...this.realPaths.values()].flatMap((real) => treeTopFor(real, outermostFirst, home) ?? []));
    for (const top of trees.keys()) if (!tops.has(top)) this.leave(top);
    const joined = [...tops].filter((top) => this.join(top));
    return joined.length > 0 || folders.some((folder) => !before.has(folder));
  }

  /** Returns whether the tree's events are new to this object. */
  private join(top: string): boolean {
    try {
      const inode = statSync(top).ino;
      if (trees.get(top)?.inode !== inode) TreeWatches.lose(top);
      const { users } = trees.get(top) ?? TreeWatches.open(top, inode);
      return users.size < users.add(this).size;
    } catch {
      TreeWatches.lose(top);
      return false;
    }
  }

  private leave(top: string): void {
    const users = trees.get(top)?.users;
    if (users?.delete(this) && users.size === 0) TreeWatches.lose(top);
  }

  private static open(top: string, inode: number): Tree {
    const users = new Set<TreeWatches>();
    // Some builds of libuv abort the process on an event under a short name, such as FIRSTN~1.
    const watcher = watch(realPathOf(top), { recursive: true }, (kind, name) => {
      // The removal of the top is reported under its whole path, and there is no name when events were dropped.
      if (name !== null && isAbsolute(name)) TreeWatches.lose(top);
      else if (name === null) for (const user of users) user.handleLostEvents();
      else for (const user of users) user.handleEvent(join(top, name), kind === "rename");
    });
    watcher.on("error", () => TreeWatches.lose(top));
    const tree = { watcher, inode, users };
    trees.set(top, tree);
    return tree;
  }

  private static lose(top: string): void {
    const tree = trees.get(top);
    trees.delete(top);
    tree?.watcher.close();
    for (const user of tree?.users ?? []) user.handleLostEvents();
  }

  private handleEvent(realPath: string, appeared: boolean): void {
    const key = foldCase(realPath);
    if (!this.leadingToFollowed.has(key)) {
      for (const folder of this.byRealPath.get(dirname(key)) ?? [])
        this.events.onPathEvent(join(folder, basename(realPath)), appeared);
    } else if (appeared) this.handleLostEvents();
  }

  private handleLostEvents(): void {
    // A folder may have become a link to another.
    this.realPaths.clear();
    this.events.onLost();
  }
}
