// Keeps the tree of the first file of each `results` pattern, cut down so that a hover or a completion can search it
// at once.
import { range } from "d3-array";
import type { ReadOptions } from "../../protocol/read-options";
import { UnreadableFileError, type ReadRequest } from "../../readers/batch";
import { HEAD_BYTES, readTree } from "../../readers/format";
import type { Location } from "../../readers/tree/location";
import { matchesByDepth } from "../../readers/tree/match-path";
import { listOf, type ListNode, type TreeNode } from "../../readers/tree/tree";
import { NO_CAPTURES, type MatchedFile } from "../discovery/find-files";
import { contentOf, wholeOf } from "../loading/open-file";
import { yieldToEventLoop } from "../scheduling/run-task";
import { isText, unpackedHead } from "./file-head";
import type { PreviewKind } from "./previewer";

const MAX_FILES = 5;
/** A tree stays in memory while its spec is followed, so a larger file gets none unless it is text. */
const MAX_FILE_MIB = 32;
const MAX_TEXT_BYTES = 128 * 1024;
const MAX_NAMED_ELEMENTS = 200;
const MAX_UNNAMED_ELEMENTS = 20;
const MAX_LISTS_AT_A_DEPTH = 500;
const MAX_DEPTH = 10;

export interface SampledTree {
  top: Location;
  /** True for a text file of which only the first rows were read. */
  isStartOnly: boolean;
}

/** A file's tree, or else a clause about "it" that says why there is none. */
export type TreePreview = { name: string } & ({ tree: SampledTree } | { tree?: undefined; reason: string });

const fullLengths = new WeakMap<ListNode, number>();

/** How many elements a sampled list has in the file. */
export const fullLengthOf = (list: ListNode): number => fullLengths.get(list) ?? list.length;

/** Keeps the first elements of each list. `allowance` is how many lists at each depth under this one may keep any. */
function sampled(node: TreeNode, allowance: number, depth: number): TreeNode {
  if (node.kind !== "list" || node.length === 0) return node;
  const limit = node.nameAt(0) === "" ? MAX_UNNAMED_ELEMENTS : MAX_NAMED_ELEMENTS;
  const kept = allowance < 1 || depth === MAX_DEPTH ? 0 : Math.min(node.length, limit);
  const elements = range(kept).map((index) => node.at(index));
  const lists = range(kept).filter((index) => elements[index].kind === "list");
  const shareOf = (index: number): number =>
    allowance >= lists.length ? allowance / lists.length : Number(lists.indexOf(index) + 1 <= allowance);
  const list = listOf(
    elements.map((element, index) => [node.nameAt(index), sampled(element, shareOf(index), depth + 1)]),
    node.isWorkspace,
  );
  fullLengths.set(list, node.length);
  return list;
}

async function previewTree({ name, path }: MatchedFile, request: ReadRequest): Promise<TreePreview> {
  const file = contentOf(path);
  const whole = file.size > MAX_FILE_MIB * 2 ** 20 ? undefined : wholeOf(file);
  const head = whole ? await unpackedHead(whole) : file.read(0, HEAD_BYTES, true);
  const text = isText(head, request) ? head.subarray(0, MAX_TEXT_BYTES) : undefined;
  const bytes = text ?? whole;
  if (!bytes) return { name, reason: `it is larger than ${MAX_FILE_MIB} MiB` };
  const root = await readTree(bytes, request, yieldToEventLoop);
  if (!root) return { name, reason: "it has no rows yet" };
  const top = { node: sampled(root, MAX_LISTS_AT_A_DEPTH, 0), captures: NO_CAPTURES };
  return { name, tree: { top, isStartOnly: text !== undefined && head.length > text.length } };
}

/** The trees, by their files' names. They do not depend on the settings that reshape a file. */
export const TREE_PREVIEW: PreviewKind<ReadonlyMap<string, TreePreview>> = {
  sources: (files) => [...files.values()].flatMap((matched) => matched.slice(0, 1)).slice(0, MAX_FILES),

  async make(files: readonly MatchedFile[], read: ReadOptions, signal: AbortSignal) {
    const trees = new Map<string, TreePreview>();
    for (const file of files) {
      signal.throwIfAborted();
      const preview = await previewTree(file, { ...read, expected: [] }).catch((error: unknown) => ({
        name: file.name,
        reason: error instanceof UnreadableFileError ? error.message : "it cannot be read",
      }));
      trees.set(file.name, preview);
    }
    return trees;
  },
};

/** What a `read.object` path matches. As when results are read, a file that is one table or array needs no path. */
export function matchesIn({ top }: SampledTree, object: string | undefined): Location[] {
  if (object === undefined || top.node.kind !== "list") return [top];
  const [nearest = []] = matchesByDepth(top, object);
  return nearest;
}
