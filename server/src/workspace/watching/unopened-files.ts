import { basename, dirname, join } from "node:path";
import type { Listing, MatchedFile } from "../discovery/find-files";
import { realPathOf } from "../discovery/path-spelling";

/**
 * Completes a search that left some files unopened. Those that were listed before keep the state that they had then, and
 * the others are left for a later search.
 */
export function withEarlierStates(
  found: Listing,
  unopened: ReadonlySet<string>,
  listedAt: (path: string) => MatchedFile | undefined,
): Listing {
  if (unopened.size === 0) return found;
  const kept = new Map([...unopened].flatMap((path) => listedAt(path) ?? []).map((file) => [file.path, file]));
  const inodes = new Set([...kept.values()].map(({ inode }) => inode).filter(Number.isSafeInteger));
  const realFolders = new Map([...new Set([...kept.keys()].map(dirname))].map((path) => [path, realPathOf(path)]));
  const realPaths = new Set([...kept.keys()].map((path) => join(realFolders.get(dirname(path)) ?? "", basename(path))));
  // The search could not tell that a link leads to a file that it did not open.
  const isLinkToKept = ({ path, inode }: MatchedFile): boolean =>
    realPaths.size > 0 && !listedAt(path) && ((inode > 0 && inodes.has(inode)) || realPaths.has(realPathOf(path)));

  const files = found.files.flatMap((file) => {
    if (!unopened.has(file.path)) return isLinkToKept(file) ? [] : file;
    const earlier = kept.get(file.path);
    // Several patterns may have matched it.
    kept.delete(file.path);
    return earlier ?? [];
  });
  return { ...found, files };
}
