import { existsSync, readdirSync, statSync, type Dirent, type Stats } from "node:fs";
import { dirname, join, parse, relative, resolve, sep } from "node:path";
import { formatCount } from "../../format/numbers";
import { expandChoices, hasWildcard, segmentMatcher, type Captures } from "../../glob/glob";
import { LIMITS } from "../../protocol/limits";
import { hasError, type Problem, type Span } from "../../protocol/problem";
import type { Located } from "../../spec/study";
import type { Task } from "../../task/task";
import { causeOf, isNotFound } from "../errors";
import { inNaturalOrder } from "./natural-order";
import { ignoresCase, realPathOf } from "./path-spelling";

export interface MatchedFile {
  /** The absolute path. */
  path: string;
  /** The path relative to the spec's folder, with forward slashes. */
  name: string;
  /** What each `{name}` placeholder of the pattern stood for. */
  captures: ReadonlyMap<string, string>;
  size: number;
  modifiedMs: number;
  inode: number;
}

export interface Listing {
  files: MatchedFile[];
  /** The folders in which a change could alter the listing. */
  folders: Set<string>;
  /** Errors, each of which means that `files` may be incomplete. */
  problems: Problem[];
}

/** Whether a search may look at a file. One that it may not is listed with no state, perhaps more than once. */
export type MayOpen = (path: string) => boolean;
const NO_STATE = { size: 0, modifiedMs: 0, inode: 0 };

/** This allows one folder for each file, and as many again for their parents. */
export const MAX_FOLDERS = 2 * LIMITS.filesMatched;
const NAMES_PER_YIELD = 64;
export const NO_CAPTURES: Captures = new Map();

export function fileStateOf(stats: Stats): Pick<MatchedFile, "size" | "modifiedMs" | "inode"> {
  return { size: stats.size, modifiedMs: stats.mtimeMs, inode: stats.ino };
}

/** The files that a spec's `results` match, each once: pattern by pattern, and in natural order within a pattern. */
export function* findFiles(specPath: string, patterns: readonly Located<string>[], mayOpen?: MayOpen): Task<Listing> {
  const listing: Listing = { files: [], folders: new Set(), problems: [] };
  const seen = new SeenFiles();
  for (const { value, span } of patterns) {
    const search = new PatternSearch(dirname(specPath), span, listing, seen, mayOpen);
    yield* search.run(value.replaceAll("\\", "/"));
    listing.files = listing.files.concat(inNaturalOrder(search.found));
    if (hasError(listing.problems)) break;
  }
  return listing;
}

/**
 * Detects a file that is reached by two paths. Inode numbers are not enough, since some file systems give none and
 * those of Windows are too long for a double.
 */
class SeenFiles {
  private readonly firstByInode = new Map<number, { path: string; device: number }>();
  private readonly realPaths = new Set<string>();

  isNew(path: string, { ino, dev, nlink }: Stats): boolean {
    const first = this.firstByInode.get(ino);
    if (!first) {
      this.firstByInode.set(ino, { path, device: dev });
      return true;
    }
    if (nlink > 1 && ino > 0 && Number.isSafeInteger(ino) && dev === first.device) return false;
    const known = this.realPaths.add(realPathOf(first.path)).size;
    return this.realPaths.add(realPathOf(path)).size > known;
  }
}

const childPath = (folder: string, name: string): string =>
  folder.endsWith(sep) ? folder + name : folder + sep + name;

/** Matches the names of a folder's children, in any letter case if the folder ignores case. */
function nameMatcher(
  folder: string,
  children: readonly Dirent[],
  segment: string,
  known: Captures,
): (name: string) => Captures | undefined {
  const [asWritten, inAnyCase] = [segmentMatcher(segment, known), segmentMatcher(segment, known, { anyCase: true })];
  let names: Set<string> | undefined;
  let isCaseIgnored = false;
  return (name) => {
    const [exact, loose] = [asWritten(name), inAnyCase(name)];
    if (!exact === !loose) return exact;
    // The file system is asked only when its answer matters.
    isCaseIgnored ||= ignoresCase(folder, name, (names ??= new Set(children.map((child) => child.name))));
    return isCaseIgnored ? loose : exact;
  };
}

/** The walk for one pattern. It enters only the folders that the pattern can reach, and stops at its first problem. */
class PatternSearch {
  readonly found: MatchedFile[] = [];
  private readonly descended = new Set<string>();
  private readonly basePrefix: string;
  private steps = 0;

  constructor(
    private readonly base: string,
    private readonly span: Span,
    private readonly listing: Listing,
    private readonly seen: SeenFiles,
    private readonly mayOpen?: MayOpen,
  ) {
    this.basePrefix = childPath(base, "");
  }

  *run(pattern: string): Task<void> {
    const { root } = parse(pattern);
    yield* this.walk(resolve(this.base, root), pattern.slice(root.length), NO_CAPTURES);
  }

  /** Follows what is left of the pattern from a folder. */
  private *walk(folder: string, pattern: string, captures: Captures): Task<void> {
    const [segment, ...later] = pattern.split("/");
    const rest = later.length > 0 ? later.join("/") : undefined;
    const literal = join(folder, segment);

    if (segment === "**") {
      yield* this.descend(folder, rest ?? "*", captures);
    } else if (!hasWildcard(segment) || existsSync(literal)) {
      if (rest === undefined && this.addUnopened(literal, captures)) {
        this.listing.folders.add(folder);
        return;
      }
      const stats = this.stat(literal);
      if (rest === undefined || !stats?.isDirectory()) this.listing.folders.add(folder);
      if (rest !== undefined) {
        if (stats?.isDirectory()) yield* this.walk(literal, rest, captures);
      } else if (stats?.isFile()) this.add(literal, stats, captures);
      else if (stats && this.steps === 0) this.reportNotAFile(literal, stats);
    } else if (/\{.*,/.test(segment) || segment.lastIndexOf("{") > segment.lastIndexOf("}")) {
      yield* this.expandChoices(folder, segment, rest, captures);
    } else {
      yield* this.match(folder, segment, rest, captures);
    }
  }

  /** Expands the `{a,b}` choices of a segment, and of the rest of the pattern when a choice contains a slash. */
  private *expandChoices(folder: string, segment: string, rest: string | undefined, captures: Captures): Task<void> {
    const tail = rest === undefined ? "" : `/${rest}`;
    const spansSlash = segment.split("{").length > segment.split("}").length;
    const text = spansSlash ? segment + tail : segment;
    const options = expandChoices(text);
    if (!options) this.fail("limit", "This pattern's {a,b} choices allow too many names. Use * in their place.");
    else if (options[0] === text) yield* this.match(folder, segment, rest, captures);
    else for (const option of options) yield* this.walk(folder, spansSlash ? option : option + tail, captures);
  }

  private *match(folder: string, segment: string, rest: string | undefined, captures: Captures): Task<void> {
    const children = this.children(folder);
    const matches = nameMatcher(folder, children, segment, captures);
    for (const child of children) {
      if (this.listing.problems.length > 0) return;
      if (++this.steps % NAMES_PER_YIELD === 0) yield;
      const captured = matches(child.name);
      if (!captured) continue;
      const path = childPath(folder, child.name);
      if (rest === undefined) {
        if (this.addUnopened(path, captured)) continue;
        const stats = this.stat(path);
        if (stats?.isFile()) this.add(path, stats, captured);
      } else if (this.isFolder(child, path)) yield* this.walk(path, rest, captured);
    }
  }

  /** Handles `**` by walking this folder and all below it. Each is visited once, even when links form a loop. */
  private *descend(folder: string, rest: string, captures: Captures): Task<void> {
    const visit = `${rest}\0${realPathOf(folder)}`;
    if (this.descended.has(visit)) return;
    this.descended.add(visit);
    this.steps++;
    yield* this.walk(folder, rest, captures);
    for (const child of this.children(folder)) {
      if (this.listing.problems.length > 0) return;
      const path = childPath(folder, child.name);
      if (child.name.startsWith(".") || !this.isFolder(child, path)) continue;
      yield;
      yield* this.descend(path, rest, captures);
    }
  }

  /**
   * Lists a folder with its links last, so that a file is known by its real name and not by a link such as `latest`.
   */
  private children(folder: string): Dirent[] {
    if (this.listing.folders.add(folder).size > MAX_FOLDERS) {
      this.fail("limit", `This pattern leads into more than ${formatCount(MAX_FOLDERS)} folders. Narrow it.`);
      return [];
    }
    const children = this.readOrReport(folder, () => readdirSync(folder, { withFileTypes: true })) ?? [];
    return children.sort((a, b) => Number(a.isSymbolicLink()) - Number(b.isSymbolicLink()));
  }

  private isFolder(child: Dirent, path: string): boolean {
    return child.isDirectory() || (child.isSymbolicLink() && this.stat(path)?.isDirectory() === true);
  }

  private addUnopened(path: string, captures: Captures): boolean {
    if (this.mayOpen?.(path) !== false) return false;
    this.found.push({ path, name: this.nameOf(path), captures, ...NO_STATE });
    return true;
  }

  private add(path: string, stats: Stats, captures: Captures): void {
    if (!this.seen.isNew(path, stats)) return;
    this.found.push({ path, name: this.nameOf(path), captures, ...fileStateOf(stats) });
    if (this.listing.files.length + this.found.length > LIMITS.filesMatched) {
      const limit = formatCount(LIMITS.filesMatched);
      this.fail("limit", `results matches more than the limit of ${limit} files. Narrow it, or join some files.`);
    }
  }

  /** Reports a path that has no wildcard, and so was meant as a file, but is something else. */
  private reportNotAFile(path: string, stats: Stats): void {
    const name = this.nameOf(path);
    const advice = stats.isDirectory() ? `is a folder. Name its files, as in ${name}/*.csv.` : "is not a regular file.";
    this.fail("unreadable-file", `${name} ${advice}`);
  }

  private stat(path: string): Stats | undefined {
    return this.readOrReport(path, () => statSync(path, { throwIfNoEntry: false }));
  }

  private readOrReport<T>(path: string, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!isNotFound(error)) this.fail("unreadable-file", `Cannot read ${this.nameOf(path)}: ${causeOf(error)}.`);
      return undefined;
    }
  }

  private fail(code: "limit" | "unreadable-file", message: string): void {
    if (this.listing.problems.length === 0) {
      this.listing.problems.push({ code, severity: "error", message, span: this.span });
    }
  }

  private nameOf(path: string): string {
    const name = path.startsWith(this.basePrefix) ? path.slice(this.basePrefix.length) : relative(this.base, path);
    return name.replaceAll(sep, "/") || ".";
  }
}
