import { analyse } from "../analysis/analyse";
import type { Analysis } from "../analysis/analysis";
import { Memory } from "../analysis/memory";
import { finish } from "../analysis/task";
import { hasError, type Problem } from "../protocol/problem";
import { unexpectedProblem } from "./failures";
import { findFiles } from "./find-files";
import { ResultLoader } from "./loader";
import { tracked, type Tracker } from "./progress";
import { runTask } from "./run-task";
import { readSpec, studyFrom } from "./spec-file";

export interface Outcome {
  /** Absent after an error: figures from a part of the results could pass for those of the whole. */
  analysis?: Analysis;
  problems: Problem[];
}

/** Reads a study once, and analyses it in full. */
export async function checkStudy(specPath: string, track: Tracker): Promise<Outcome> {
  const { study, problems } = studyFrom(readSpec(specPath), specPath);
  if (!study) return { problems };
  try {
    const listing = finish(findFiles(specPath, study.results));
    if (hasError(listing.problems)) return { problems: [...problems, ...listing.problems] };

    const loader = new ResultLoader(study, { live: false });
    await tracked(track("Reading results"), (onProgress) => loader.sync(listing.files, { onProgress }));
    const task = analyse(study, loader.dataset(), new Memory(), "full");
    const analysis = await tracked(track("Analysing"), (onProgress) => runTask(task, { onProgress }));
    return {
      analysis: hasError(analysis.problems) ? undefined : analysis,
      problems: [...problems, ...analysis.problems],
    };
  } catch (error) {
    return { problems: [...problems, unexpectedProblem(error)] };
  }
}

export function hasResults({ results, replicates }: Analysis): boolean {
  return results.length > 0 && replicates[1] > 0;
}
