import { setImmediate as nextTurn } from "node:timers/promises";
import { UnreadableFileError, type BadRow, type ReadRequest, type TableSink } from "../../readers/batch";
import { Dictionary } from "../../readers/dictionary";
import { detectFormat, HEAD_BYTES, readTree } from "../../readers/format";
import { writeTrees } from "../../readers/tree/rows";
import type { TreeNode } from "../../readers/tree/tree";
import type { Level } from "../../readers/values";
import type { MatchedFile } from "../discovery/find-files";
import { readFileSet, type FileSet } from "../loading/file-sets";
import { contentOf, wholeOf, type FileContent } from "../loading/open-file";
import { yieldToEventLoop } from "../scheduling/run-task";
import { isText, unpackedHead } from "./file-head";
import { listColumnsIn } from "./list-columns";

export interface ScannedRow {
  header: readonly string[];
  line: number;
  /** Every column's value, as a label and as a number. */
  values: Level[];
  /** Whether the row stands for a replicate that failed outright, whose values are not its results. */
  hasFailed: boolean;
}

/** Takes a row, and returns whether it wants another. */
type RowVisitor = (row: ScannedRow) => boolean;

/** What else a scan can tell of. */
interface ScanListeners {
  /** Is given the tree of a file that is in a binary format. */
  onTree?: (root: TreeNode) => void;
  /** Is given each row that the scan passes over. */
  onBadRow?: (row: BadRow) => void;
}

/** Pieces are small, since an editor waits while one is read. */
const PIECE_BYTES = 4096;

/** Thrown to stop a reader once the visitor has seen all the rows that it needs. */
class StopScan extends Error {}

/** A sink for every column. It passes over rows with the wrong number of fields. */
function sinkFor(visit: RowVisitor, onBadRow?: ScanListeners["onBadRow"]): TableSink {
  let header: readonly string[] = [];
  let dictionary = new Dictionary();
  return {
    select(names) {
      header = names;
      dictionary = new Dictionary();
      return { numbers: [], levels: names.map((_, column) => ({ column, dictionary })), isLenient: true };
    },
    accept({ size, lines, codes, badRows, failedRows }) {
      if (onBadRow) badRows.forEach(onBadRow);
      const badRowIndexes = new Set(badRows.map(({ row }) => row));
      const failedRowIndexes = new Set(failedRows);
      for (let row = 0; row < size; row++) {
        if (badRowIndexes.has(row)) continue;
        const values = codes.map((columnCodes) => dictionary.levelOf(columnCodes[row]));
        if (!visit({ header, line: lines[row], values, hasFailed: failedRowIndexes.has(row) })) throw new StopScan();
      }
    },
  };
}

/** A piece goes on until it holds a line end, since each costs a reader as much as a row of a very wide file. */
function* piecesOf({ size, read }: FileContent, head: Buffer): Generator<Buffer> {
  for (let position = 0; position < size; position += HEAD_BYTES) {
    const bytes = position === 0 ? head : read(position, HEAD_BYTES, true);
    for (let from = 0, to = PIECE_BYTES; from < bytes.length; to += PIECE_BYTES) {
      const last = bytes.subarray(to - PIECE_BYTES, to);
      if (to < bytes.length && !last.includes("\n") && !last.includes("\r")) continue;
      yield bytes.subarray(from, to);
      from = to;
    }
  }
}

async function scan(sink: TableSink, read: (sink: TableSink) => Promise<void>): Promise<void> {
  try {
    await read(sink);
  } catch (error) {
    if (!(error instanceof StopScan)) throw error;
  }
}

/**
 * Calls `visit` with each of a file's rows until it returns false. This is slow, and meant for the first few thousand
 * rows. It throws an `UnreadableFileError`, or the system's error, when the file cannot be read.
 */
export async function scanFile(
  path: string,
  request: ReadRequest,
  visit: RowVisitor,
  { onTree, onBadRow }: ScanListeners = {},
): Promise<void> {
  const file = contentOf(path, { maxCopiedBytes: HEAD_BYTES });
  const head = file.read(0, HEAD_BYTES, true);
  const format = detectFormat(head, request);
  await scan(sinkFor(visit, onBadRow), async (sink) => {
    if (format?.kind === "stream") {
      const reader = format.open();
      for (const piece of piecesOf(file, head)) {
        await nextTurn();
        reader.push(piece, sink);
      }
      reader.peek(sink);
    } else if (format) {
      const bytes = wholeOf(file);
      // Compressed text may be huge, and only the format's own reader stops at its first rows.
      const root = isText(await unpackedHead(bytes), request)
        ? undefined
        : await readTree(bytes, request, yieldToEventLoop);
      if (!root) return format.read(bytes, sink, yieldToEventLoop);
      onTree?.(root);
      await writeTrees([{ root }], request, sink, yieldToEventLoop);
    }
  });
}

export function scanTree(root: TreeNode, request: ReadRequest, visit: RowVisitor): Promise<void> {
  return scan(sinkFor(visit), (sink) => writeTrees([{ root }], request, sink, yieldToEventLoop));
}

/** Scans the one table that `read.names_from` makes of several files. */
export function scanFileSet(members: readonly MatchedFile[], request: ReadRequest, visit: RowVisitor): Promise<void> {
  return scan(sinkFor(visit), (sink) => readFileSet(members, request, sink, yieldToEventLoop));
}

/** Scans a file or a set of files, and then the tables in its list columns. Each table gets a visitor of its own. */
export async function scanAllColumns(file: FileSet, request: ReadRequest, newVisitor: () => RowVisitor): Promise<void> {
  const { members } = file;
  if (members) return scanFileSet(members, request, newVisitor());
  const lists: TreeNode[] = [];
  await scanFile(file.path, request, newVisitor(), { onTree: (root) => lists.push(...listColumnsIn(root, request)) });
  for (const root of lists) {
    await scanTree(root, { expected: [] }, newVisitor()).catch((error: unknown) => {
      // A list column may hold anything, and need not hold tables.
      if (!(error instanceof UnreadableFileError)) throw error;
    });
  }
}
