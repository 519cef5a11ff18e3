import { dirname } from "node:path";
import { analyse, AnalysisCache, hasResults, type Analysis } from "../analysis";
import { hasError, wholeLine, type Problem } from "../protocol/problem";
import type { Growth, StudySummary } from "../protocol/views";
import type { Study } from "../spec/study";
import type { Listing } from "./discovery/find-files";
import { findStudyFiles, patternsOf, sortStudyFiles } from "./discovery/find-study-files";
import { unexpectedProblem } from "./errors";
import { DesignTable } from "./loading/design-table";
import { QUIET_MS, ResultLoader } from "./loading/result-loader";
import { withPlannedReplicates } from "./loading/script-file";
import { studyFrom, type SpecText } from "./loading/spec-file";
import { PROGRESS_DELAY_MS, withProgress, type ProgressFactory } from "./scheduling/progress";
import { runTask } from "./scheduling/run-task";
import { cpuBudget, Scheduler } from "./scheduling/scheduler";
import { cellCounts, GrowthMeter } from "./watching/growth";
import { LiveScript, type ScriptOptions } from "./watching/live-script";
import { WatchedFiles } from "./watching/watched-files";

/** The rest between full passes, as a multiple of their cost. */
const FULL_PASS_REST_PER_COST = 3;

export interface StudySnapshot {
  state: StudySummary["state"];
  /** The study that was analysed or, when there is no analysis, the last valid study. */
  study?: Study;
  /** The last analysis without an error. */
  analysis?: Analysis;
  /** The current problems, which may be newer than `analysis`. */
  problems: Problem[];
  /** The spec's text that `problems` point into. */
  text?: SpecText;
  revision: number;
  readAt: number | null;
  growth: Growth | null;
}

export interface LiveOptions extends ScriptOptions {
  startProgress: ProgressFactory;
  onChange: (snapshot: StudySnapshot) => void;
}

/** A study's loaded rows, and the cache of earlier passes over them. */
interface LoadedResults {
  loader: ResultLoader;
  cache: AnalysisCache;
  readAt: number | null;
}

/** Follows one study as its spec is edited and its results change. */
export class LiveStudy {
  snapshot: StudySnapshot = { state: "loading", problems: [], revision: 0, readAt: null, growth: null };
  text?: SpecText;
  /** The parsed spec, before the script's number overrides `replicates`. */
  spec: ReturnType<typeof studyFrom> = { problems: [] };
  readonly script: LiveScript;

  private watched?: { patterns: string; files: WatchedFiles };
  private listing?: Listing;
  private readonly designTable = new DesignTable();
  private loaded?: LoadedResults;
  /** The last rows that gave no error are kept, so that undoing a mistyped column name reads no file again. */
  private lastGoodLoaded?: LoadedResults;
  /** The next refresh has to publish, even if no file has changed. */
  private mustPublish = false;
  private isCancelled = false;
  /** The listing at the last exception. Nothing is tried again until the listing or the spec changes. */
  private failedListing?: Listing;
  /** The latest quick pass, while a full pass has yet to replace its provisional results. */
  private provisional?: { analysis: Analysis; loaded: LoadedResults };
  private quietTimer?: NodeJS.Timeout;
  private loadingTimer?: NodeJS.Timeout;
  private growthMeter = new GrowthMeter();
  /** This timer publishes that the files have stopped growing, which no file event announces. */
  private growthStoppedTimer?: NodeJS.Timeout;

  private readonly refreshes = new Scheduler(
    (signal) => this.refresh(signal),
    cpuBudget(),
    (error) => this.fail(error),
  );
  private readonly fullPasses = new Scheduler(
    (signal) => this.runFullPass(signal),
    (costMs) => costMs * FULL_PASS_REST_PER_COST,
    (error) => this.fail(error),
  );

  constructor(
    readonly specPath: string,
    private readonly options: LiveOptions,
  ) {
    this.script = new LiveScript(specPath, options, () => this.analyseAgain());
  }

  /** Sets the spec's current text, saved or not, and cancels the work on the previous text. */
  setSpec(text: SpecText): void {
    if (text === this.text) return;
    this.stop();
    this.text = text;
    this.isCancelled = false;
    this.spec = studyFrom(text, this.specPath);
    if (!this.spec.study) {
      this.publishErrors([]);
      return;
    }
    this.script.follow(this.spec.study);
    this.mustPublish = true;
    // The loading state is delayed, so that a fast analysis replaces the previous one without a flicker.
    if (this.snapshot.revision === 0) this.publish("loading", []);
    else this.loadingTimer = setTimeout(() => this.publish("loading", []), PROGRESS_DELAY_MS);
    this.refreshes.restart();
  }

  /** Cancels the running work, and starts none until the spec is edited. The rows read so far are kept. */
  cancel(): void {
    this.stop();
    this.isCancelled = true;
    const message = "You cancelled the work on this study, so it is no longer followed. Edit the spec to go on.";
    this.publishErrors([
      { code: "cancelled", severity: "error", message, span: this.spec.study?.resultsSpan ?? wholeLine(1) },
    ]);
  }

  dispose(): void {
    this.stop();
    this.watched?.files.dispose();
    this.script.dispose();
  }

  /** Asks for a quick pass over the rows that have been read. */
  private analyseAgain(): void {
    this.mustPublish = true;
    this.refreshes.request();
  }

  private stop(): void {
    this.refreshes.cancel();
    this.fullPasses.cancel();
    clearTimeout(this.quietTimer);
    clearTimeout(this.loadingTimer);
    clearTimeout(this.growthStoppedTimer);
    // Another spec may count other rows, and that is not growth.
    this.growthMeter = new GrowthMeter();
    this.provisional = this.failedListing = undefined;
  }

  /** Lists the files, reads what has changed in them, and publishes a quick pass. */
  private async refresh(signal: AbortSignal): Promise<void> {
    const { study } = this.spec;
    if (!study || this.isCancelled) return;
    const before = this.listing;
    const listing = (this.listing = await this.watchedFilesOf(study).list(signal));
    signal.throwIfAborted();
    if (listing === this.failedListing) return;
    const files = sortStudyFiles(this.specPath, study, listing.files);
    const designed = await this.designTable.fill(study, files.designTable);
    this.mustPublish ||= designed.changed;
    signal.throwIfAborted();
    const errors = hasError(listing.problems) ? listing.problems : designed.problems;
    if (errors.length > 0) {
      if (listing !== before || this.mustPublish) this.publishErrors(errors);
      this.mustPublish = false;
      return;
    }

    const loaded = this.loadedResultsFor(study);
    const { changed, again } = await withProgress(this.options.startProgress("Reading results"), (onProgress) =>
      loaded.loader.sync(files.results, { signal, onProgress }),
    );
    signal.throwIfAborted();
    clearTimeout(this.quietTimer);
    if (again) this.quietTimer = setTimeout(() => this.refreshes.request(), QUIET_MS);
    if (changed || loaded.readAt === null) loaded.readAt = Date.now();
    else if (!this.mustPublish && !hasError(before?.problems ?? [])) return;

    this.mustPublish = false;
    const task = analyse(
      withPlannedReplicates(designed.study, this.script.replicates),
      loaded.loader.dataset(),
      loaded.cache,
      "quick",
    );
    const analysis = await withProgress(this.options.startProgress("Analysing"), (onProgress) =>
      runTask(task, { signal, onProgress }).then((finished) => loaded.loader.addDuplicateHint(finished)),
    );
    signal.throwIfAborted();
    this.publishAnalysis(analysis, loaded);
  }

  /** Runs a full pass on the rows of the latest quick pass. New rows do not cancel it, or it might never end. */
  private async runFullPass(signal: AbortSignal): Promise<void> {
    const quick = this.provisional;
    if (!quick) return;
    const task = analyse(quick.analysis.study, quick.analysis.dataset, quick.loaded.cache, "full");
    const analysis = await withProgress(this.options.startProgress("Resampling and checking"), (onProgress) =>
      runTask(task, { signal, onProgress }).then((finished) => quick.loaded.loader.addDuplicateHint(finished)),
    );
    signal.throwIfAborted();
    if (this.provisional === quick) this.publishAnalysis(analysis, quick.loaded);
    // Newer rows have arrived. The next quick pass takes the full pass's results from the cache.
    else this.analyseAgain();
  }

  private watchedFilesOf(study: Study): WatchedFiles {
    const patterns = JSON.stringify(patternsOf(study).map(({ value }) => value));
    if (this.watched?.patterns !== patterns) {
      this.watched?.files.dispose();
      const files = new WatchedFiles((mayOpen) => findStudyFiles(this.specPath, this.spec.study ?? study, mayOpen), {
        fileEvents: this.options.fileEvents,
        bases: () => [dirname(this.specPath)],
        isAppendable: (file) => this.loaded?.loader.isAppendable(file) === true,
        isRelevant: () => true,
        onPossibleChange: () => this.refreshes.request(),
      });
      this.watched = { patterns, files };
    } else if (this.mustPublish && hasError(this.listing?.problems ?? [])) {
      // An edit may have moved the pattern that the problem points at.
      this.watched.files.invalidate();
    }
    return this.watched.files;
  }

  private loadedResultsFor(study: Study): LoadedResults {
    const suitable = [this.loaded, this.lastGoodLoaded].find((loaded) => loaded?.loader.canServe(study));
    this.loaded = suitable ?? {
      loader: new ResultLoader(study, { live: true }),
      cache: new AnalysisCache(),
      readAt: null,
    };
    return this.loaded;
  }

  /** Reports an exception. The rows and the cache may be half updated, so both are dropped. */
  private fail(error: unknown): void {
    this.stop();
    this.loaded = this.lastGoodLoaded = undefined;
    this.failedListing = this.listing;
    this.publishErrors([unexpectedProblem(error)]);
    // Only a refresh schedules the next poll, and `stop` may have cancelled the pending refresh.
    this.quietTimer = setTimeout(() => this.refreshes.request(), QUIET_MS);
  }

  private publishAnalysis(analysis: Analysis, loaded: LoadedResults): void {
    if (hasError(analysis.problems)) {
      this.publishErrors(analysis.problems);
      return;
    }
    this.lastGoodLoaded = loaded;
    this.provisional = analysis.provisional ? { analysis, loaded } : undefined;
    if (this.provisional) this.fullPasses.request();
    this.growthMeter.record(cellCounts(analysis), performance.now());
    this.publish(hasResults(analysis) ? "ready" : "empty", analysis.problems, { analysis, readAt: loaded.readAt });
  }

  private publishErrors(problems: Problem[]): void {
    this.provisional = undefined;
    const { analysis } = this.snapshot;
    this.publish(analysis && hasResults(analysis) ? "stale" : "broken", problems);
  }

  private publish(
    state: StudySnapshot["state"],
    problems: Problem[],
    { analysis, readAt }: Pick<StudySnapshot, "analysis" | "readAt"> = this.snapshot,
  ): void {
    clearTimeout(this.loadingTimer);
    clearTimeout(this.growthStoppedTimer);
    const now = performance.now();
    const growth = state === "ready" ? this.growthMeter.growth(now) : null;
    if (growth)
      this.growthStoppedTimer = setTimeout(() => this.publish(state, problems), this.growthMeter.stoppedAt - now);
    const { study } = this.spec;
    const { replicates: plan } = this.script;
    this.snapshot = {
      state,
      study: analysis?.study ?? (study ? withPlannedReplicates(study, plan) : this.snapshot.study),
      analysis,
      problems: [...this.spec.problems, ...(study ? plan.problems : []), ...problems],
      text: this.text,
      revision: this.snapshot.revision + 1,
      readAt,
      growth,
    };
    this.options.onChange(this.snapshot);
  }
}
