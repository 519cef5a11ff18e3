// Finds the ways to make rows of the file from which a proposal starts.
import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { PLAIN_TABLE, requestFor, type FileSet, type LayoutCandidate } from "../../infer-spec/layout/candidate";
import { matrixCandidates } from "../../infer-spec/layout/headerless-matrix";
import { layoutCandidates } from "../../infer-spec/layout/layout-candidates";
import { MIN_REPLICATES } from "../../infer-spec/layout/replicates";
import { includeUncertaintyName } from "../../infer-spec/layout/vocabulary";
import type { ReadRequest } from "../../readers/batch";
import { NUMBER } from "../../readers/file-names";
import { detectFormat, HEAD_BYTES, readTree } from "../../readers/format";
import { NoHeaderError } from "../../readers/text/dialect";
import type { TreeNode } from "../../readers/tree/tree";
import { causeOf } from "../errors";
import { contentOf, wholeOf } from "../loading/open-file";
import { yieldToEventLoop } from "../scheduling/run-task";
import { FirstRows } from "./first-rows";
import { hasOneTree, type KeptTrees } from "./kept-trees";

/** So much of a text file shows its layout. */
const TEXT_BYTES = 512 * 1024;
/** Only all of a matrix shows which of its axes is the longer. Larger text with no header is taken for a table. */
const MAX_MATRIX_BYTES = 32 * 1024 * 1024;
/** With `dimensions`, text needs no header. */
const AS_MATRIX: ReadRequest = { expected: [], dimensions: ["row", "column"] };
/** This much is enough if the header names standard errors or limits, since the rows are then not reshaped. */
const PLAIN_TEXT_BYTES = 16 * 1024;
/** It must hold this many rows, for their values to show what they are. */
const MIN_PLAIN_ROWS = 50;

export function unreadable(path: string, error: unknown): Error {
  return new Error(`${basename(path)} cannot be read: ${causeOf(error).replace(/\.$/, "")}.`, { cause: error });
}

/** The file's tree, which for a long text file has only its first rows. It is undefined while there are none. */
async function treeOf(
  path: string,
  trees: KeptTrees,
  request: ReadRequest = { expected: [] },
): Promise<TreeNode | undefined> {
  const file = contentOf(path, { maxCopiedBytes: TEXT_BYTES });
  const buffer = file.read(0, TEXT_BYTES, true);
  const bytesRead = buffer.length;
  const isText = detectFormat(buffer.subarray(0, Math.min(bytesRead, HEAD_BYTES)), request)?.kind === "stream";
  const firstLines = isText && bytesRead > 4 * PLAIN_TEXT_BYTES ? buffer.indexOf("\n", PLAIN_TEXT_BYTES) + 1 : 0;
  if (firstLines > 0 && firstLines < bytesRead) {
    const head = await readTree(buffer.subarray(0, firstLines), request, yieldToEventLoop);
    if (head?.kind === "table" && head.rows >= MIN_PLAIN_ROWS && includeUncertaintyName(head.names)) return head;
  }
  const lastLineEnd = isText && bytesRead === TEXT_BYTES ? buffer.lastIndexOf("\n") : -1;
  const bytes = lastLineEnd > 0 ? buffer.subarray(0, lastLineEnd + 1) : wholeOf(file);
  const root = await readTree(bytes, request, yieldToEventLoop);
  if (root && (await hasOneTree(bytes))) trees.set(path, root);
  return root;
}

/** The layouts of the first of the files that has rows, the likeliest first. Errors are worded for the user. */
export async function layoutsOf(
  paths: readonly string[],
  trees: KeptTrees,
  object?: string,
  files?: FileSet,
): Promise<LayoutCandidate[]> {
  for (const path of paths) {
    try {
      const root = await treeOf(path, trees);
      if (root) return layoutCandidates(root, object, files);
    } catch (error) {
      if (!(error instanceof NoHeaderError)) throw unreadable(path, error);
      if (error.width < MIN_REPLICATES || (await stat(path)).size > MAX_MATRIX_BYTES) break;
      return matrixCandidates(await treeOf(path, trees, AS_MATRIX).catch(() => undefined));
    }
  }
  return [PLAIN_TABLE];
}

/**
 * Where each file names its object after itself, as `res_n50` and `res_n100`, puts a wildcard in the layout's path. The
 * wildcard must find the same rows in the start file as the name did.
 */
export async function fitToSibling(layout: LayoutCandidate, start: string, sibling: string): Promise<LayoutCandidate> {
  const { object } = layout.read;
  if (object === undefined) return layout;
  const rowsOf = (path: string, candidate: string): Promise<FirstRows | undefined> =>
    FirstRows.of(path, { ...requestFor(layout), object: candidate }, Infinity).catch(() => undefined);
  if (await FirstRows.of(sibling, requestFor(layout), 1).then(Boolean, () => false)) return layout;

  const [name] = object.split("/");
  if (name.includes("{")) return layout;
  const startRows = await rowsOf(start, object);
  const wildcards = [name.replace(NUMBER, "*"), name.replace(/(?<=[_.]).*/, "*"), name.replace(/.*(?=[_.])/, "*"), "*"];
  for (const wildcard of new Set(wildcards.filter((text) => text !== name))) {
    const candidate = wildcard + object.slice(name.length);
    const [own, others] = [await rowsOf(start, candidate), await rowsOf(sibling, candidate)];
    if (own && others && own.rowCount === startRows?.rowCount && own.sharedColumns(others).ofWider === 1)
      return { ...layout, read: { ...layout.read, object: candidate } };
  }
  return layout;
}
