import { setImmediate as nextTurn } from "node:timers/promises";
import type { ReadRequest, StreamReader, TableSink } from "../../readers/batch";
import { detectFormat, HEAD_BYTES } from "../../readers/format";
import { contentOf, wholeOf, type FileContent } from "../loading/open-file";
import { yieldToEventLoop } from "../scheduling/run-task";
import type { SampleSink } from "./sample-sink";

const PIECE_BYTES = 1 << 18;
/** After this many pieces, room is made for the rest of the rows. The last piece is not counted, to leave a margin. */
const PIECES_TO_FORECAST = 8;
const LINE_FEED = 0x0a;

/** Lets other work run, and then reads. */
async function bytesAt(file: FileContent, position: number, length: number): Promise<Buffer> {
  await nextTurn();
  return file.read(position, length, true);
}

/** Reads whole lines from `count` pieces that are spread from `from` to the file's end. */
async function pushSpreadPieces(
  file: FileContent,
  from: number,
  count: number,
  reader: StreamReader,
  sink: TableSink,
): Promise<void> {
  const lastStart = file.size - PIECE_BYTES;
  for (let piece = 1; piece <= count; piece++) {
    const bytes = await bytesAt(file, from + Math.floor((piece * (lastStart - from)) / count), PIECE_BYTES);
    reader.push(bytes.subarray(bytes.indexOf(LINE_FEED) + 1, bytes.lastIndexOf(LINE_FEED) + 1), sink);
  }
}

/**
 * Gives a file's rows to a sink. Text of more than `maxBytes` is read in stretches from its start to its end, so that a
 * factor that changes late is seen. Returns whether every row was read.
 */
export async function readStretches(
  path: string,
  request: ReadRequest,
  sink: SampleSink,
  maxBytes: number,
): Promise<boolean> {
  const file = contentOf(path);
  const { size } = file;
  const head = await bytesAt(file, 0, Math.min(size, HEAD_BYTES));
  const format = detectFormat(head, request);
  if (format?.kind === "whole") await format.read(wholeOf(file), sink, yieldToEventLoop);
  if (format?.kind !== "stream") return true;

  const [reader, firstRow] = [format.open(), sink.rowCount];
  const pieceCount = Math.ceil(maxBytes / PIECE_BYTES);
  let position = head.lastIndexOf(LINE_FEED) + 1;
  reader.push(head.subarray(0, position), sink);
  // A reader that can take blocks of lines from another thread can also skip lines.
  if (size - position > (pieceCount + 1) * PIECE_BYTES && !reader.unfinished && reader.planBlocks?.(sink)) {
    await pushSpreadPieces(file, position, pieceCount, reader, sink);
    reader.peek(sink);
    return false;
  }
  for (let piece = 1; position < size; piece++, position += PIECE_BYTES) {
    reader.push(await bytesAt(file, position, Math.min(PIECE_BYTES, size - position)), sink);
    if (piece === PIECES_TO_FORECAST)
      sink.expect(firstRow + ((sink.rowCount - firstRow) * Math.min(size, maxBytes)) / position);
  }
  reader.peek(sink);
  return true;
}
