import { dirname } from "node:path";
import type { MatchedFile } from "../discovery/find-files";
import { findSpecs, isSpecName } from "../discovery/find-specs";
import { cpuBudget, Scheduler } from "../scheduling/scheduler";
import { sameFileState, WatchedFiles } from "./watched-files";

export interface SavedSpecOptions {
  fileEvents: boolean;
  /** Called when the spec at this path has been created, changed or deleted. */
  onChange: (path: string) => void;
  onError: (error: unknown) => void;
}

/** Follows the specs that are on disk under a set of folders. */
export class SavedSpecs {
  private roots: readonly string[] = [];
  private specs = new Map<string, MatchedFile>();
  private readonly files: WatchedFiles;
  private readonly refreshes: Scheduler;

  constructor(private readonly options: SavedSpecOptions) {
    this.refreshes = new Scheduler((signal) => this.refresh(signal), cpuBudget(), options.onError);
    this.files = new WatchedFiles(() => findSpecs(this.roots), {
      fileEvents: options.fileEvents,
      bases: () => this.roots,
      idleRestFactor: 4,
      isRelevant: (path) => isSpecName(path) || [...this.specs.keys()].some((spec) => dirname(spec) === path),
      onPossibleChange: () => this.refreshes.request(),
    });
  }

  has(path: string): boolean {
    return this.specs.has(path);
  }

  setRoots(roots: readonly string[]): void {
    this.roots = roots;
    this.files.invalidate();
    this.refreshes.restart();
  }

  /** Handles a file event that came from elsewhere, such as the editor. */
  notice(path: string): void {
    this.files.notice(path, true);
  }

  dispose(): void {
    this.refreshes.cancel();
    this.files.dispose();
  }

  private async refresh(signal: AbortSignal): Promise<void> {
    const { files } = await this.files.list(signal);
    signal.throwIfAborted();
    const before = this.specs;
    this.specs = new Map(files.map((file) => [file.path, file]));
    for (const path of before.keys()) if (!this.specs.has(path)) this.options.onChange(path);
    for (const file of files) {
      const old = before.get(file.path);
      if (!old || !sameFileState(old, file)) this.options.onChange(file.path);
    }
  }
}
