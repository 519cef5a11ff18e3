// One file can have many paths, through links, short names and letter case. The file system says which: a Mac may have
// a disk that heeds case, and Linux one that ignores it.
import { accessSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";

/** The path without links or short names, in the disk's own letter case. A path that leads nowhere is left as it is. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** A key that is the same for paths that differ only in letter case, or in how their accents are encoded. */
export const foldCase = (path: string): string => path.normalize().toLowerCase();

export const isWithin = (folder: string, path: string): boolean =>
  path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

/** Whether two paths are the same, but for letter case that their file system ignores. */
export function isSamePath(a: string, b: string): boolean {
  return a === b || (a.length === b.length && foldCase(a) === foldCase(b) && realPathOf(a) === realPathOf(b));
}

/** Whether a folder, which has these `names`, gives one of them also when it is asked for in another case. */
export function ignoresCase(folder: string, name: string, names: ReadonlySet<string>): boolean {
  // One letter is changed, and a plain one if possible, since file systems differ on such letters as ß.
  const respelt = name.replace(/[a-z]/i.test(name) ? /[a-z]/i : /[\p{Lu}\p{Ll}]/u, (letter) =>
    letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase(),
  );
  if (names.has(respelt)) return false;
  try {
    accessSync(join(folder, respelt));
    return true;
  } catch {
    return false;
  }
}

/** A path as an editor that has `base` open spells it: as in `base` while they agree, and from there as on the disk. */
export function editorSpellingOf(path: string, base: string): string {
  const respell = (part: string): string => {
    if (isWithin(part, base)) return part;
    // A file URI has its drive letter in lower case.
    if (dirname(part) === part) return part.replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
    const folder = respell(dirname(part));
    const [written, onDisk] = [join(folder, basename(part)), join(folder, basename(realPathOf(part)))];
    return isSamePath(written, onDisk) ? onDisk : written;
  };
  return respell(resolve(base, relative(base, path)));
}
