import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { Part } from "../analysis/ingest/part";
import type { Store } from "../analysis/ingest/store";
import { detectFormat, HEAD_BYTES } from "../table/format";
import type { ReadRequest, StreamReader } from "../table/table";
import type { MatchedFile } from "./find-files";
import { Fingerprint } from "./fingerprint";

const CHUNK_BYTES = 1 << 18;
/** VS Code does not show problems in larger files. */
const LARGEST_FILE_WITH_LINES = 50 * 1024 * 1024;

/** Called after each piece is read, with its size. It may pause, or throw to stop the reading. */
export type Pace = (bytes: number) => Promise<void>;

/** Gives up to `length` bytes from `position`. */
export type ReadAt = (position: number, length: number) => Buffer;

interface Progress {
  signature: string;
  reader: StreamReader;
  part: Part;
  inode: number;
  /** Of the bytes read so far. */
  fingerprint: Fingerprint;
}

/** Keeps the store's rows for one file the same as the file's. An append costs only the new bytes. */
export class FileFollower {
  private progress?: Progress;
  private lastLine?: Part;

  constructor(
    private readonly store: Store,
    private readonly request: ReadRequest,
  ) {}

  /** Whether the file ends in an unfinished line that has not been counted. */
  get holdsBack(): boolean {
    return this.lastLine === undefined && this.progress?.reader.unfinished === true;
  }

  get bytesRead(): number {
    return this.progress?.fingerprint.length ?? 0;
  }

  /** If `pace` stops it, it can be called again and goes on where it was. */
  async catchUp(file: MatchedFile, pace: Pace, wasInterrupted: boolean): Promise<void> {
    this.store.discard(this.lastLine);
    this.lastLine = undefined;
    const descriptor = openSync(file.path, "r");
    try {
      const { size, ino } = fstatSync(descriptor);
      const read: ReadAt = (position, length) => {
        const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - position)));
        return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, position));
      };
      // A file that changed without growing was written anew, perhaps with only its middle different.
      const mayContinue = this.progress?.inode === ino && (size > this.bytesRead || wasInterrupted);
      if (!mayContinue || !this.progress?.fingerprint.matches(read)) this.forget();
      await this.readOn({ ...file, size, inode: ino }, read, pace);
    } finally {
      closeSync(descriptor);
    }
  }

  /** Counts an unfinished last line for now. It is taken back as soon as the file changes. */
  countLastLine(file: MatchedFile): void {
    if (!this.progress || !this.holdsBack) return;
    this.lastLine = this.store.open(file.name, file.captures);
    this.progress.reader.peek(this.lastLine);
  }

  forget(): void {
    this.store.discard(this.progress?.part);
    this.store.discard(this.lastLine);
    this.progress = this.lastLine = undefined;
  }

  private async readOn(file: MatchedFile, read: ReadAt, pace: Pace): Promise<void> {
    const head = this.bytesRead < HEAD_BYTES ? read(0, HEAD_BYTES) : undefined;
    if (head) this.settleFormat(file, head);
    if (!this.progress) return;
    const { reader, part, fingerprint } = this.progress;
    part.hasLines = file.size <= LARGEST_FILE_WITH_LINES;
    let bytes = head?.subarray(fingerprint.length) ?? read(fingerprint.length, CHUNK_BYTES);
    for (; bytes.length > 0; bytes = read(fingerprint.length, CHUNK_BYTES)) {
      reader.push(bytes, part);
      fingerprint.extend(bytes);
      await pace(bytes.length);
    }
  }

  /** What the first few rows of a new file suggested may prove wrong as it grows. Then it is read again. */
  private settleFormat({ name, captures, inode, size }: MatchedFile, head: Buffer): void {
    const format = detectFormat(head, this.request);
    if (format?.signature !== this.progress?.signature) this.forget();
    if (!format || this.progress) return;
    // Free the old rows of a large file first, rather than hold both.
    if (size > LARGEST_FILE_WITH_LINES) this.store.sweep();
    const part = this.store.open(name, captures);
    this.progress = { signature: format.signature, reader: format.open(), part, inode, fingerprint: new Fingerprint() };
  }
}
