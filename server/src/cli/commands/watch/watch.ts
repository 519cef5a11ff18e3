import { unwatchFile, watchFile } from "node:fs";
import { analyse, AnalysisCache, type Analysis } from "../../../analysis";
import { hasError } from "../../../protocol/problem";
import type { CheckOutcome } from "../../../workspace/check-study";
import { unexpectedProblem } from "../../../workspace/errors";
import { LiveStudy, type StudySnapshot } from "../../../workspace/live-study";
import { readSpec } from "../../../workspace/loading/spec-file";
import { runTask } from "../../../workspace/scheduling/run-task";
import { EXIT } from "../../exit-codes";
import { conclusionOf, finalConclusion, type Conclusion } from "../../output/conclusion";
import { conclude } from "../../output/page";
import { STOP_SIGNALS } from "../../output/terminal";
import { specPathOf } from "../../path-arguments";
import { logDisplay, screenDisplay, type Display } from "./display";
import { outcomeOf } from "./view";

const SPEC_POLL_MS = 500;

/** Shows a live study until the command is interrupted or, with `--until-met`, every target is met. */
class Watch {
  private readonly study: LiveStudy;
  private readonly display: Display;
  private readonly ending = new AbortController();
  private isConfirming = false;

  constructor(
    private readonly specPath: string,
    private readonly untilMet: boolean,
  ) {
    this.display = (process.stdout.isTTY && process.env.TERM !== "dumb" ? screenDisplay : logDisplay)(specPath);
    this.study = new LiveStudy(specPath, {
      fileEvents: true,
      startProgress: () => ({ report: () => undefined, end: () => undefined }),
      onChange: (snapshot) => this.onSnapshot(snapshot),
    });
  }

  start(): void {
    for (const signal of STOP_SIGNALS) process.once(signal, () => this.interrupt());
    process.stdout.once("error", () => this.interrupt());
    const readAgain = (): void => this.study.setSpec(readSpec(this.specPath));
    watchFile(this.specPath, { interval: SPEC_POLL_MS }, readAgain);
    readAgain();
  }

  private onSnapshot(snapshot: StudySnapshot): void {
    if (this.ending.signal.aborted) return;
    const outcome = outcomeOf(snapshot);
    const conclusion = snapshot.state === "loading" ? undefined : this.reasonToEnd(outcome);
    if (conclusion && !outcome.analysis?.provisional) {
      this.end(outcome, conclusion);
      return;
    }
    this.display.show(snapshot);
    if (conclusion && outcome.analysis && !this.isConfirming) void this.confirmWithFullPass(outcome.analysis, outcome);
  }

  private reasonToEnd(outcome: CheckOutcome): Conclusion | undefined {
    // With no spec to read, a mistyped path is likelier than one that is yet to come.
    if (typeof this.study.text !== "string" && !this.study.snapshot.study) return conclusionOf(outcome);
    // A result file may be unreadable only until its writer has finished.
    const mayBeTemporary =
      !outcome.analysis &&
      typeof this.study.text === "string" &&
      !hasError(outcome.problems.filter(({ code }) => code !== "unreadable-file"));
    return this.untilMet && !mayBeTemporary ? finalConclusion(outcome) : undefined;
  }

  /** While files keep growing every live analysis may be provisional, so one moment is analysed in full. */
  private async confirmWithFullPass(quick: Analysis, { problems }: CheckOutcome): Promise<void> {
    this.isConfirming = true;
    let outcome: CheckOutcome;
    try {
      const analysis = await runTask(analyse(quick.study, quick.dataset, new AnalysisCache(), "full"), this.ending);
      const quickProblems = new Set(quick.problems);
      outcome = {
        analysis,
        problems: [...problems.filter((problem) => !quickProblems.has(problem)), ...analysis.problems],
      };
    } catch (error) {
      outcome = { problems: [unexpectedProblem(error)] };
    }
    this.isConfirming = false;
    const conclusion = finalConclusion(outcome);
    if (conclusion && quick.study === this.study.snapshot.study) this.end(outcome, conclusion);
  }

  /** Ends on a signal. With `--until-met` the exit code is an error, so that a script cannot take it for success. */
  private interrupt(): void {
    const { snapshot } = this.study;
    const outcome = outcomeOf(snapshot);
    const statusText = snapshot.state === "loading" ? "" : ` ${conclusionOf(outcome).sentence}`;
    this.end(outcome, { exitCode: this.untilMet ? EXIT.error : EXIT.ok, sentence: `Interrupted.${statusText}` });
  }

  private end(outcome: CheckOutcome, conclusion: Conclusion): void {
    if (this.ending.signal.aborted) return;
    this.ending.abort();
    unwatchFile(this.specPath);
    this.study.dispose();
    this.display.end();
    conclude(outcome, this.specPath, conclusion);
  }
}

export function watch(spec: string, untilMet: boolean): void {
  new Watch(specPathOf(spec), untilMet).start();
}
