import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { DocumentLink } from "vscode-languageserver";
import { formatCount } from "../../format/numbers";
import { PartialSpec } from "../../spec/partial/partial-spec";
import type { Word } from "../../spec/partial/scan";
import { pathFrom } from "../../workspace/discovery/find-study-files";
import { editorSpellingOf } from "../../workspace/discovery/path-spelling";
import { uriOf } from "../uris";
import type { OpenSpec } from "./open-spec";

function linksToFiles(spec: OpenSpec, words: readonly Word[], tooltip: string): DocumentLink[] {
  return words.flatMap((word) => {
    const path = editorSpellingOf(pathFrom(spec.path, { value: word.text }), dirname(spec.path));
    return word.text && existsSync(path) ? [{ range: spec.range(word), target: uriOf(path), tooltip }] : [];
  });
}

/**
 * Links each `results` pattern to its first file, `script.file` to the script, and `design` to its table. Editors ask
 * for links when a spec opens, so this also gets the previews ready for hover and completion.
 */
export async function documentLinks(spec: OpenSpec): Promise<DocumentLink[]> {
  const partialSpec = new PartialSpec(spec.text);
  const matched = await spec.renewPreviews(partialSpec);
  const results = partialSpec.values("results").flatMap((word): DocumentLink[] => {
    const files = matched?.get(word.text) ?? [];
    const tooltip = files.length > 1 ? `Open the first of ${formatCount(files.length)} files` : "Open the result file";
    return files.slice(0, 1).map(({ path }) => ({ range: spec.range(word), target: uriOf(path), tooltip }));
  });
  return [
    ...results,
    ...linksToFiles(spec, partialSpec.values("script", "file"), "Open the script"),
    ...linksToFiles(spec, partialSpec.values("design"), "Open the design's table"),
  ];
}
