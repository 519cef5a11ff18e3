import { debuglog, isDeepStrictEqual } from "node:util";
import type { FileRowSink } from "../../dataset/ingest/file-row-sink";
import type { RowStore } from "../../dataset/row-store";
import { LIMITS } from "../../protocol/limits";
import {
  UnreadableFileError,
  type Pause,
  type ReadRequest,
  type StreamFormat,
  type StreamReader,
  type TableSink,
} from "../../readers/batch";
import { detectFormat, HEAD_BYTES } from "../../readers/format";
import type { MatchedFile } from "../discovery/find-files";
import { readFileSet, type FileSet } from "./file-sets";
import { Fingerprint } from "./fingerprint";
import { assertFitsInMemory, contentOf, FileReplacedError, type FileContent } from "./open-file";
import { BLOCK_BYTES, ReadAhead } from "./read-ahead";

/** Writes to standard error when NODE_DEBUG=simlens is set. */
const debug = debuglog("simlens");

/** VS Code does not show problems in larger files. */
const MAX_BYTES_WITH_LINE_NUMBERS = 50 * 1024 * 1024;

/**
 * The first bytes are read in small pieces. They create the cells, and run before V8 has optimised anything, so a whole
 * block would hold up an editor.
 */
const WARM_UP_BYTES = 2 * BLOCK_BYTES;
const SMALL_PIECE_BYTES = BLOCK_BYTES / 16;

/** A callback that gets the size of each piece that is read. It may pause, or throw to stop the reading. */
export type AfterRead = (bytes: number) => Promise<void>;

/** How far a text file has been read, and what is needed to continue from there. */
interface StreamState {
  format: StreamFormat;
  reader: StreamReader;
  sink: FileRowSink;
  inode: number;
  /** The fingerprint of the bytes read so far. */
  fingerprint: Fingerprint;
}

/** Reads a text file from where the last reading stopped. */
async function readToEnd(
  stream: StreamState,
  { read }: FileContent,
  afterRead: AfterRead,
  readAhead?: ReadAhead,
): Promise<void> {
  const { reader, sink, fingerprint } = stream;
  const pushUpTo = (end: number): void => {
    const bytes = read(fingerprint.length, end - fingerprint.length);
    if (bytes.length === 0) return;
    reader.push(bytes, sink);
    fingerprint.extend(bytes);
  };
  for (;;) {
    const from = fingerprint.length;
    const index = Math.floor(from / BLOCK_BYTES);
    const plan = readAhead && from > 0 ? reader.planBlocks?.(sink) : undefined;
    const block = plan && (await readAhead?.take(index, plan));
    if (block) {
      // The line that straddles the block's start comes first, and may leave a quote open.
      pushUpTo(from + block.start);
      if (!reader.unfinished) {
        reader.pushBlock?.(block, sink);
        fingerprint.skip(block.end - block.start);
        debug("block %d was read by the second thread", index);
      }
    }
    const end = Math.min((index + 1) * BLOCK_BYTES, from + (from < WARM_UP_BYTES ? SMALL_PIECE_BYTES : Infinity));
    pushUpTo(end);
    await afterRead(fingerprint.length - from);
    if (fingerprint.length < end) return;
  }
}

/** Keeps the store's rows for one file the same as the file's. An append costs only the new bytes. */
export class FileFollower {
  private stream?: StreamState;
  /** The row of an unfinished last line, which is stored apart so that it can be discarded. */
  private lastLineSink?: FileRowSink;
  /** The rows of the last successful reading of a binary or compressed file. */
  private wholeFileSink?: FileRowSink;
  /** Whether the file was last seen in a binary or compressed format, which has to be read whole after each change. */
  isWhole = false;

  constructor(
    private readonly store: RowStore,
    private readonly request: ReadRequest,
  ) {}

  /** Whether the file ends in an unfinished line that has not been counted. */
  get hasUncountedLine(): boolean {
    return this.lastLineSink === undefined && this.stream?.reader.unfinished === true;
  }

  get bytesRead(): number {
    return this.stream?.fingerprint.length ?? 0;
  }

  /** Reads what has changed in the file. If `afterRead` throws, the next call continues from the same byte. */
  async catchUp(file: FileSet, afterRead: AfterRead, wasInterrupted: boolean): Promise<void> {
    const { members } = file;
    if (members)
      return this.readWhole(file, (sink, pause) => readFileSet(members, this.request, sink, pause), afterRead);
    this.store.discard(this.lastLineSink);
    this.lastLineSink = undefined;
    const startOf = (content: FileContent): number => {
      if (!this.isAppend(file, content, wasInterrupted)) this.forgetText();
      return this.needsHead ? 0 : this.bytesRead;
    };
    try {
      await this.continueReading(file, contentOf(file.path, { startOf }), afterRead);
    } catch (error) {
      if (!(error instanceof FileReplacedError)) throw error;
      // The file may be replaced more often than it can be parsed, so this time all of it is copied first.
      this.forgetText();
      await this.continueReading(
        file,
        contentOf(file.path, { maxCopiedBytes: LIMITS.decompressedBytes - 1 }),
        afterRead,
      );
    }
  }

  /** Counts an unfinished last line as a row, until the file next changes. */
  countLastLine(file: MatchedFile): void {
    if (!this.stream || !this.hasUncountedLine) return;
    this.lastLineSink = this.store.open(file.name, file.captures);
    this.stream.reader.peek(this.lastLineSink);
  }

  forget(): void {
    this.forgetText();
    this.store.discard(this.wholeFileSink);
    this.wholeFileSink = undefined;
  }

  private forgetText(): void {
    this.store.discard(this.stream?.sink);
    this.store.discard(this.lastLineSink);
    this.stream = this.lastLineSink = undefined;
  }

  /** Whether the format has yet to be detected for good. */
  private get needsHead(): boolean {
    return this.bytesRead < HEAD_BYTES && !this.stream?.format.isSettled;
  }

  private isAppend({ captures }: MatchedFile, { size, inode, read }: FileContent, wasInterrupted: boolean): boolean {
    const { stream } = this;
    // A file that changed without growing was written anew, perhaps with only its middle different.
    if (stream?.inode !== inode || (size <= this.bytesRead && !wasInterrupted)) return false;
    // A file that ends in rows of NA or zeros is filled in as it is rewritten, and its end looks the same each time.
    if (stream.sink.blankRows.mayBeFilledIn) return false;
    return isDeepStrictEqual(stream.sink.captures, captures) && stream.fingerprint.matches(read);
  }

  private async continueReading(matched: MatchedFile, content: FileContent, afterRead: AfterRead): Promise<void> {
    const { size, inode, read, identity } = content;
    const file = { ...matched, size, inode };
    if (this.needsHead) {
      const format = detectFormat(read(0, HEAD_BYTES), this.request);
      if (format?.kind === "whole")
        return this.readWhole(file, (sink, pause) => format.read(read(0, file.size, true), sink, pause), afterRead);
      // A writer empties the file first, and the rest may be a moment coming.
      if (!format && this.wholeFileSink)
        throw new UnreadableFileError("it was emptied, and has not been written again");
      this.adoptFormat(file, format);
    }
    if (!this.stream) return;
    this.stream.sink.hasLines = file.size <= MAX_BYTES_WITH_LINE_NUMBERS;
    const readAhead = identity && ReadAhead.isWorthIt(size - this.bytesRead) ? new ReadAhead(identity) : undefined;
    try {
      await readToEnd(this.stream, content, afterRead, readAhead);
    } finally {
      await readAhead?.end();
    }
  }

  /** Adopts the detected format. If more rows have shown the earlier detection to be wrong, the file is read again. */
  private adoptFormat({ name, captures, inode, size }: MatchedFile, format: StreamFormat | undefined): void {
    this.isWhole = false;
    if (format?.signature !== this.stream?.format.signature) this.forget();
    if (format && this.stream) this.stream.format = format;
    if (!format || this.stream) return;
    // Free the old rows of a large file first, rather than hold both.
    if (size > MAX_BYTES_WITH_LINE_NUMBERS) this.store.removeDiscardedRows();
    const sink = this.store.open(name, captures);
    this.stream = { format, reader: format.open(), sink, inode, fingerprint: new Fingerprint() };
  }

  /** Reads a binary or compressed file. The old rows are discarded only once all the new ones have been read. */
  private async readWhole(
    { name, captures, size }: MatchedFile,
    readInto: (sink: TableSink, pause: Pause) => Promise<void>,
    afterRead: AfterRead,
  ): Promise<void> {
    this.isWhole = true;
    assertFitsInMemory(size);
    const sink = this.store.open(name, captures);
    sink.hasLines = false;
    try {
      await readInto(sink, () => afterRead(0));
    } catch (error) {
      this.store.discard(sink);
      throw error;
    }
    this.forget();
    this.wholeFileSink = sink;
    await afterRead(size);
  }
}
