import { statSync } from "node:fs";
import { dirname } from "node:path";
import type { ScriptReplicates } from "../../script/planned-replicates";
import type { Study } from "../../spec/study";
import { fileStateOf } from "../discovery/find-files";
import { readPlannedReplicates, readScript, scriptPathOf } from "../loading/script-file";
import { folderWatches } from "./folder-watches";

const POLL_MS = 1000;
/** A check waits this long after an event, so that a truncation and the new text are seen together. */
const COALESCE_MS = 30;

export interface ScriptOptions {
  fileEvents: boolean;
  /** The text of a file that is open in an editor, saved or not. */
  openText?: (path: string) => string | undefined;
}

function fileStateAt(path: string): string {
  try {
    const stats = statSync(path);
    return JSON.stringify([fileStateOf(stats), stats.mode]);
  } catch {
    return "";
  }
}

/** Follows the script that a study names, in the editor and on disk. */
export class LiveScript {
  replicates: ScriptReplicates = { problems: [] };
  path?: string;

  private study?: Study;
  private fileState = "";
  private timer?: NodeJS.Timeout;
  private readonly watches = folderWatches({
    onPathEvent: (path) => {
      if (path === this.path) this.checkAfter(COALESCE_MS);
    },
    onLost: () => this.checkAfter(COALESCE_MS),
  });

  constructor(
    private readonly specPath: string,
    private readonly options: ScriptOptions,
    /** Called when the planned replicates change, except during `follow`. */
    private readonly onChange: () => void,
  ) {}

  follow(study: Study): void {
    this.study = study;
    this.path = scriptPathOf(this.specPath, study);
    this.watch();
    this.read();
  }

  /** Reads the script again, and calls `onChange` only if the planned replicates or their problems changed. */
  refresh(): void {
    const before = JSON.stringify(this.replicates);
    this.read();
    if (JSON.stringify(this.replicates) !== before) this.onChange();
  }

  dispose(): void {
    this.path = undefined;
    this.watch();
  }

  private read(): void {
    if (!this.study) return;
    this.replicates = readPlannedReplicates(this.specPath, this.study, (path) => {
      // The file may have been made since, or renamed, in another letter case.
      this.path &&= path;
      this.fileState = fileStateAt(path);
      const content = this.options.openText?.(path) ?? readScript(path);
      // A lock can end with no change to the file, so the next poll tries again.
      if (typeof content !== "string") this.fileState = "";
      return content;
    });
  }

  /** Starts the poll, which finds every change, and the file events, which only find a change sooner. */
  private watch(): void {
    this.watches.follow(this.path !== undefined && this.options.fileEvents ? [dirname(this.path)] : [], [
      dirname(this.specPath),
    ]);
    this.checkAfter(POLL_MS);
  }

  private checkAfter(ms: number): void {
    clearTimeout(this.timer);
    const { path } = this;
    if (path === undefined) return;
    this.timer = setTimeout(() => {
      this.watch();
      if (fileStateAt(path) !== this.fileState) this.refresh();
    }, ms);
  }
}
