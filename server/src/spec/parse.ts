// Turns a spec's text into a `Study`, and reports as many of its problems as one reading can find.
import { formatCount } from "../format/numbers";
import { LIMITS } from "../protocol/limits";
import { hasError, wholeLine, type Problem } from "../protocol/problem";
import { readDeclaredColumns, type SpecSection } from "./declared-columns";
import { readDesign } from "./design";
import { readFigures } from "./figures";
import { readLabels } from "./labels";
import { readLevels } from "./levels";
import { readNullValue, readWhere } from "./measure-settings";
import { readMeasures } from "./measures";
import { nameCheckOf } from "./named-entries";
import { excerpt, SpecProblems } from "./problems";
import { readOptions } from "./read-options";
import { SPEC_KEYS, SPEC_VERSION } from "./schema";
import { Section } from "./section";
import type { Study } from "./study";
import { toNumber, valuesOf } from "./values";
import { readYaml } from "./yaml/read";
import { SpecText } from "./yaml/text";
import { entryOf, isBlank, type Mapping } from "./yaml/tree";

export interface ParsedSpec {
  /** The study is absent exactly when one of the problems is an error. */
  study?: Study;
  problems: Problem[];
}

function readBootstrap(spec: SpecSection): Pick<Study, "bootstrap" | "keySpans"> {
  const bootstrap = spec.section("bootstrap");
  const resamples = bootstrap.get("resamples");
  if (resamples && resamples.value > LIMITS.resamples) {
    spec.problems.limit(resamples.span, `The limit is ${formatCount(LIMITS.resamples)} resamples. Ask for fewer.`);
  }
  const mce = spec.get("mce");
  return {
    bootstrap: { resamples: bootstrap.orDefault("resamples"), seed: bootstrap.orDefault("seed") },
    keySpans: {
      measures: spec.has("measures") ? spec.keySpan("measures") : undefined,
      resamples: resamples?.span,
      bootstrapMce: mce?.value === "bootstrap" ? mce.span : undefined,
    },
  };
}

function readScript(spec: SpecSection): Study["script"] {
  if (!spec.has("script")) return undefined;
  const script = spec.section("script");
  const missingKeys = (["file", "variable"] as const).filter((key) => !script.mayHave(key));
  if (missingKeys.length > 0) {
    const message = `"script" lacks "${missingKeys.join('" and "')}". Write it as script: { file: simulate.R, variable: nsim }`;
    spec.problems.invalid(spec.keySpan("script"), message);
  }
  const [file, variable] = [script.get("file"), script.get("variable")];
  return file && variable && { file, variable };
}

/** The returned study is valid only if reading it reported no error. */
export function readStudy(spec: SpecSection, fileName: string): Study {
  if (!spec.mayHave("results")) {
    spec.problems.invalid(wholeLine(1), 'The spec lacks "results". Name the files, as in results: results/*.csv');
  }
  const resultsSpan = spec.has("results") ? spec.keySpan("results") : wholeLine(1);
  const declared = readDeclaredColumns(spec);
  const nullValue = spec.get("null_value");
  const outliers = spec.section("outliers");
  const study = {
    title: spec.get("title")?.value ?? fileName.replace(/^.*[/\\]/, ""),
    results: spec.get("results")?.value ?? [],
    resultsSpan,
    read: readOptions(spec),
    readSpan: spec.has("read") ? spec.keySpan("read") : undefined,
    ...declared.columns,
    ...readLevels(spec, declared),
    where: readWhere(spec.get("where"), declared, spec.problems),
    design: readDesign(spec, declared),
    level: spec.orDefault("level"),
    nullValue:
      (nullValue && readNullValue(nullValue.value, spec.contextOf("null_value"), declared)) ??
      SPEC_KEYS.null_value.default,
    nullValueSpan: nullValue && spec.keySpan("null_value"),
    replicates: spec.get("replicates"),
    script: readScript(spec),
    minReplicates: spec.orDefault("min_replicates"),
    failures: spec.orDefault("failures"),
    outliers: {
      action: outliers.orDefault("action"),
      estimate: outliers.orDefault("estimate"),
      se: outliers.orDefault("se"),
    },
    ...readBootstrap(spec),
    ignore: valuesOf(spec.get("ignore")) ?? [],
    measures: readMeasures(spec, declared, resultsSpan),
  };
  const checkName = nameCheckOf(declared, study.measures, spec.problems);
  return { ...study, labels: readLabels(spec, checkName), figures: readFigures(spec, checkName) };
}

/** A spec in a later version of the format gets this problem and no other, since its keys may mean anything. */
function laterVersionProblem(root: Mapping): Problem | undefined {
  const version = entryOf(root, "version")?.value;
  if (version?.kind !== "scalar" || !(toNumber(version.text) > SPEC_VERSION)) return undefined;
  const message = `This spec is in version ${excerpt(version.text)} of the format, and this release knows version ${SPEC_VERSION}. Please upgrade Simlens.`;
  return { code: "invalid-spec", severity: "error", message, span: version.span };
}

export function parseSpec(text: string, fileName: string): ParsedSpec {
  const problems = new SpecProblems();
  const root = readYaml(new SpecText(text), problems);
  if (root?.kind !== "map") {
    const message = 'A spec is a map of keys. Start with a line such as "results: results/*.csv".';
    if (root) problems.invalid(wholeLine(isBlank(root) ? 1 : root.span.start.line), message);
    return { problems: problems.sorted };
  }
  const versionProblem = laterVersionProblem(root);
  if (versionProblem) return { problems: [versionProblem] };

  const study = readStudy(new Section(SPEC_KEYS, root.entries, problems), fileName);
  const reported = problems.sorted.filter(({ code }) => !study.ignore.includes(code));
  return hasError(reported) ? { problems: reported } : { study, problems: reported };
}
