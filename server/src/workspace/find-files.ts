export interface MatchedFile {
  /** Absolute. */
  path: string;
  /** Relative to the spec's folder, with forward slashes. */
  name: string;
  /** What each `{name}` placeholder of the pattern stood for. */
  captures: ReadonlyMap<string, string>;
  size: number;
  modifiedMs: number;
  inode: number;
}
