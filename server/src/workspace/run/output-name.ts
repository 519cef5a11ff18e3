// Names the file of a task's results, so that the spec's `results` matches it.
import { posix } from "node:path";
import { quotedList } from "../../format/suggest";
import { expandChoices, fillWildcards, segmentMatcher, type Captures, type Wildcard } from "../../glob/glob";
import type { Cell } from "../../protocol/result";
import type { Study } from "../../spec/study";
import { NO_CAPTURES } from "../discovery/find-files";
import { foldCase } from "../discovery/path-spelling";
import { IS_WINDOWS } from "./find-program";
import { taskName } from "./simulation-task";

/** Characters that some file system refuses or reads as a separator. */
// eslint-disable-next-line no-control-regex
const NOT_IN_A_NAME = /[\x00-\x1f<>:"/\\|?*]/;
/** Windows keeps these names for devices, and drops a dot or space at the end. Node could make them, but R not open them. */
const NOT_A_NAME_ON_WINDOWS = /^(con|prn|aux|nul|com[1-9]|lpt[1-9]) *(\.|$)|[. ]$/i;
/** What a wildcard stands for where it is a whole folder's name, and the task's name is elsewhere. */
const FOLDER_NAME = "tasks";

const ADVICE = "Add a pattern with a * and no factor in it, such as results/*.csv, and write the factors as columns.";

const isAllowed = (name: string): boolean =>
  !NOT_IN_A_NAME.test(name) && !/^\.+$/.test(name) && !(IS_WINDOWS && NOT_A_NAME_ON_WINDOWS.test(name));

function capturesOf(segments: readonly string[], names: readonly string[]): Captures | undefined {
  return segments.reduce<Captures | undefined>(
    (captures, segment, i) => captures && segmentMatcher(segment, captures)(names[i]),
    NO_CAPTURES,
  );
}

/** The path that one pattern gives, if it has room for the task's name and reads back as the task's scenario. */
function pathFor(pattern: string, study: Study, scenario: Cell, name: string): string | undefined {
  const factors = [...study.scenario, ...study.method, study.estimand].map((column) => column?.value);
  const levels = new Map(Object.entries(scenario));
  const segments = pattern.split("/").filter((segment) => segment !== "**");
  let isNamed = false;
  const fill = (wildcard: Wildcard): string => {
    const { placeholder, example } = wildcard;
    if (placeholder !== undefined && [...factors, study.read.namesFrom].includes(placeholder)) {
      // One file cannot hold all the levels of a factor that its own path gives.
      return levels.get(placeholder) ?? "/";
    }
    if (example !== undefined) return example;
    if (isNamed && placeholder === undefined) return "";
    isNamed = true;
    return name;
  };
  // The task's name goes as deep in the path as it can, so that tasks share their folders.
  const filled = segments.toReversed().map((segment) => fillWildcards(segment, fill) || (segment && FOLDER_NAME));
  const names = filled.toReversed();
  const isSafe = names.every((own, i) => own === segments[i] || isAllowed(own));
  const captures = isSafe && names.some((own) => own.includes(name)) ? capturesOf(segments, names) : undefined;
  const readsBack = captures && [...captures].every(([column, text]) => text === (levels.get(column) ?? text));
  return readsBack ? names.join("/") : undefined;
}

/** The path of a task's results, relative to the spec's folder. Throws if `results` allows none. */
export function outputNameOf(study: Study, scenario: Cell, taskNumber: number): string {
  const written = study.results.map(({ value }) => value);
  for (const pattern of written.flatMap((own) => expandChoices(own.replaceAll("\\", "/")) ?? [])) {
    const path = pathFor(pattern.replace(/(^|\/)\*\*$/, "$1*"), study, scenario, taskName(taskNumber));
    if (path !== undefined) return path;
  }
  const levels = Object.values(scenario);
  const ofLevels = levels.length > 0 && written.join().includes("{") ? ` for the levels ${quotedList(levels)}` : "";
  const unfit = ofLevels && levels.find((level) => !isAllowed(level));
  const cause = unfit ? ` A file or folder cannot be named "${unfit}".` : "";
  throw new Error(
    `Each task writes a file of its own, and ${quotedList(written)} under "results" gives it no name${ofLevels}.${cause} ${ADVICE}`,
  );
}

/** Throws unless each scenario's results can be given a name that reads back as that scenario. */
export function assertOutputsCanBeNamed(study: Study, scenarios: readonly Cell[]): void {
  const paths = scenarios.map((scenario, i) => outputNameOf(study, scenario, i + 1));
  // These systems usually take "A" and "a" for one folder, whose name would then give both scenarios one level.
  if (!IS_WINDOWS && process.platform !== "darwin") return;
  const spellings = new Map<string, string>();
  for (const path of paths) {
    for (let folder = posix.dirname(path); folder !== posix.dirname(folder); folder = posix.dirname(folder)) {
      const other = spellings.get(foldCase(folder)) ?? folder;
      if (other !== folder)
        throw new Error(
          `Tasks would write to "${other}" and "${folder}", which differ only in letter case. ${ADVICE} Put it first.`,
        );
      spellings.set(foldCase(folder), folder);
    }
  }
}
