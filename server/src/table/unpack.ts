import { createGunzip } from "node:zlib";
import { formatCount } from "../protocol/format";
import { LIMITS } from "../protocol/limits";
import { TableError } from "./table";

interface Compression {
  name: string;
  matches(start: string): boolean;
  unpack(bytes: Uint8Array): AsyncIterable<Uint8Array>;
}

const COMPRESSIONS: readonly Compression[] = [
  {
    name: "gzip",
    matches: (start) => start.startsWith("\x1f\x8b"),
    unpack: (bytes) => createGunzip({ chunkSize: 1 << 18 }).end(bytes),
  },
];

function compressionOf(head: Uint8Array): Compression | undefined {
  const start = String.fromCharCode(...head.subarray(0, 10));
  return COMPRESSIONS.find((compression) => compression.matches(start));
}

export function isPacked(head: Uint8Array): boolean {
  return compressionOf(head) !== undefined;
}

/** A packed file's contents, piece by piece. Each piece is the taker's to keep. */
export async function* unpack(bytes: Uint8Array): AsyncGenerator<Uint8Array, void> {
  const compression = compressionOf(bytes);
  if (!compression) throw new TableError("it changed while it was being read");
  let total = 0;
  try {
    for await (const piece of compression.unpack(bytes)) {
      if ((total += piece.length) > LIMITS.unpackedBytes) break;
      yield piece;
    }
  } catch {
    throw new TableError(`its ${compression.name} data are damaged or cut short`);
  }
  if (total > LIMITS.unpackedBytes) {
    throw new TableError(`it unpacks to more than the limit of ${formatCount(LIMITS.unpackedBytes)} bytes`, "limit");
  }
}
