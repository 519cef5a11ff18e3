// Windows cannot replace a file that is open, so a simulation's save would fail. A result file is therefore open only
// while its bytes are copied: never while they are parsed, and never across an `await`.
import { closeSync, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { formatCount } from "../../format/numbers";
import { LIMITS } from "../../protocol/limits";
import { UnreadableFileError } from "../../readers/batch";
import { isNotFound } from "../errors";

/**
 * Reads up to `length` bytes from `position`. Unless `needsCopy` is set, the next read of any file may overwrite them.
 */
export type ReadAt = (position: number, length: number, needsCopy?: boolean) => Buffer;

/** Up to this much is copied at the first opening, which is then the only one. */
const MAX_COPIED_BYTES = 16 * 2 ** 20;
const END_BYTES = 256;

/** What tells a file, which may have grown since, from another that has taken its path. */
export interface FileIdentity {
  path: string;
  size: number;
  modifiedMs: number;
  inode: number;
  /** The first and last bytes up to `size`. Some file systems reuse an inode at once, and some have none. */
  ends: string;
}

/** A file that can be read up to the size that it had when it was first opened. */
export interface FileContent {
  size: number;
  inode: number;
  read: ReadAt;
  /** This is present when some of the bytes were not copied, so that `read` has to open the file again. */
  identity?: FileIdentity;
}

export class FileReplacedError extends UnreadableFileError {
  constructor() {
    super("it was replaced while it was being read");
  }
}

let sharedBuffer: Buffer | undefined;

function withOpenFile<T>(path: string, use: (descriptor: number, stats: Stats) => T): T {
  const descriptor = openSync(path, "r");
  try {
    return use(descriptor, fstatSync(descriptor));
  } finally {
    closeSync(descriptor);
  }
}

function readerOf(descriptor: number, size: number): ReadAt {
  return (position, length, needsCopy) => {
    const byteCount = Math.max(0, Math.min(length, size - position));
    const bytes =
      needsCopy || byteCount > LIMITS.headBytes
        ? Buffer.allocUnsafe(byteCount)
        : (sharedBuffer ??= Buffer.allocUnsafe(LIMITS.headBytes));
    return bytes.subarray(0, byteCount && readSync(descriptor, bytes, 0, byteCount, position));
  };
}

function endsOf(read: ReadAt, size: number): string {
  return [0, Math.max(0, size - END_BYTES)].map((from) => read(from, END_BYTES, true).toString("latin1")).join("");
}

/** Opens the file for each read. It throws a `FileReplacedError` if the path no longer leads to the same file. */
export function reopeningReader({ path, size, modifiedMs, inode, ends }: FileIdentity): ReadAt {
  return (position, length, needsCopy) => {
    try {
      return withOpenFile(path, (descriptor, now) => {
        const read = readerOf(descriptor, size);
        const isUntouched = now.size === size && now.mtimeMs === modifiedMs;
        if (now.ino !== inode || (!isUntouched && endsOf(read, size) !== ends)) throw new FileReplacedError();
        return read(position, length, needsCopy);
      });
    } catch (error) {
      throw isNotFound(error) ? new FileReplacedError() : error;
    }
  };
}

interface ContentOptions {
  /** The first byte that will be read. It is asked for while the file is open, so it must be quick. */
  startOf?: (file: FileContent) => number;
  /** If there is more than this to read, nothing is copied ahead. */
  maxCopiedBytes?: number;
}

/** Opens a file, copies the bytes that will be read unless they are too many, and closes it. */
export function contentOf(
  path: string,
  { startOf, maxCopiedBytes = MAX_COPIED_BYTES }: ContentOptions = {},
): FileContent {
  return withOpenFile(path, (descriptor, { size, ino: inode, mtimeMs: modifiedMs }) => {
    const read = readerOf(descriptor, size);
    const start = startOf?.({ size, inode, read }) ?? 0;
    if (size - start > maxCopiedBytes) {
      const identity = { path, size, modifiedMs, inode, ends: endsOf(read, size) };
      return { size, inode, identity, read: reopeningReader(identity) };
    }
    const copy = read(start, size - start, true);
    return { size, inode, read: (position, length) => copy.subarray(position - start, position - start + length) };
  });
}

export function assertFitsInMemory(size: number): void {
  if (size < LIMITS.decompressedBytes) return;
  const limit = formatCount(LIMITS.decompressedBytes);
  throw new UnreadableFileError(`it is larger than the limit of ${limit} bytes`, "limit");
}

/** All the bytes of a file that has to be read whole. */
export function wholeOf({ size, read }: FileContent): Buffer {
  assertFitsInMemory(size);
  return read(0, size, true);
}
