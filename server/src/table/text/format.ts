import { TableError, type ReadRequest, type StreamFormat } from "../table";
import { detectEncoding, LineDecoder } from "./decoder";
import { detectDialect } from "./dialect";
import { detectJsonKeys, JsonLinesReader } from "./json-lines";
import { DelimitedReader } from "./reader";
import { cleanLine } from "./records";

// eslint-disable-next-line no-control-regex -- these are what text does not hold
const CONTROL_CHARACTERS = /[\x00-\x08\x0e-\x19\x1c-\x1f]/;
const MOST_LINES = 1000;

function formatOf(
  lines: readonly string[],
  encoding: NonNullable<ReadRequest["encoding"]>,
  request: ReadRequest,
): StreamFormat | undefined {
  const keys = detectJsonKeys(lines);
  if (keys) {
    return {
      kind: "stream",
      signature: JSON.stringify([encoding, keys]),
      open: () => new JsonLinesReader(keys, encoding, request),
    };
  }
  if (/^\s*(\[\s*\{\s*"|\{\s*")/.test(lines.slice(0, 3).join(""))) {
    if (lines.length === 1 && lines[0].startsWith("{")) return undefined;
    throw new TableError("it is one JSON document. Simlens reads JSON Lines, which has one object on each line");
  }
  const dialect = detectDialect(lines, request);
  return (
    dialect && {
      kind: "stream",
      signature: JSON.stringify([encoding, dialect]),
      open: () => new DelimitedReader(dialect, encoding),
    }
  );
}

/** Undefined while the bytes hold no row. */
export function detectTextFormat(head: Uint8Array, request: ReadRequest): StreamFormat | undefined {
  const encoding = request.encoding ?? detectEncoding(head);
  const decoder = new LineDecoder(encoding);
  const lines = decoder.push(head).toString().split("\n", MOST_LINES).slice(0, -1).map(cleanLine);
  const last = cleanLine(decoder.unfinishedLine);
  if (CONTROL_CHARACTERS.test([...lines, last].slice(0, 3).join())) {
    throw new TableError("it is not text, nor in any other format that Simlens reads");
  }
  // A half-written line would mislead, so it is weighed only when there is no other row.
  return (
    formatOf(lines, encoding, request) ?? (last === "" ? undefined : formatOf([...lines, last], encoding, request))
  );
}
