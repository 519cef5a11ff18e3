import { readFileSync, statSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import { formatCount } from "../../format/numbers";
import { LIMITS } from "../../protocol/limits";
import { decodeFile } from "../../readers/text/encoding";
import { plannedReplicatesIn, type Script, type ScriptReplicates } from "../../script/planned-replicates";
import type { Study } from "../../spec/study";
import { pathFrom } from "../discovery/find-study-files";
import { editorSpellingOf } from "../discovery/path-spelling";
import { causeOf } from "../errors";

const TOO_LARGE = { cause: `it is over the limit of ${formatCount(LIMITS.scriptBytes)} bytes` };

export function scriptPathOf(specPath: string, { script }: Study): string | undefined {
  return script && editorSpellingOf(pathFrom(specPath, script.file), dirname(specPath));
}

export function readScript(path: string): Script["content"] {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return { cause: "it is not a regular file" };
    return stats.size > LIMITS.scriptBytes ? TOO_LARGE : decodeFile(readFileSync(path));
  } catch (error) {
    return { cause: causeOf(error) };
  }
}

/** The number of replicates that the study's script plans. `contentAt` can supply an editor's unsaved text. */
export function readPlannedReplicates(specPath: string, study: Study, contentAt = readScript): ScriptReplicates {
  const path = scriptPathOf(specPath, study);
  if (path === undefined || !study.script) return { problems: [] };
  const text = contentAt(path);
  const content = typeof text === "string" && text.length > LIMITS.scriptBytes ? TOO_LARGE : text;
  const file = relative(dirname(specPath), path).replaceAll(sep, "/") || ".";
  const { planned, problems } = plannedReplicatesIn({ file, content }, study.script, study);
  return { planned, problems: problems.filter(({ code }) => !study.ignore.includes(code)) };
}

/** The study with its script's number in the place of `replicates`. */
export function withPlannedReplicates(study: Study, { planned }: ScriptReplicates): Study {
  return planned ? { ...study, replicates: planned } : study;
}
