import { TableError, type ReadRequest, type StreamReader } from "./table";
import { detectEncoding, LineDecoder } from "./text/decoder";
import { detectDialect } from "./text/dialect";
import { DelimitedReader } from "./text/reader";
import { cleanLine } from "./text/records";

/** A format is decided on this much of a file, and decided again for as long as the file is shorter. */
export const HEAD_BYTES = 1 << 18;

/** A format whose files grow at the end. */
export interface StreamFormat {
  /** Two formats with the same signature read the same bytes in the same way. */
  signature: string;
  open(): StreamReader;
}

// eslint-disable-next-line no-control-regex -- these are what text does not hold
const CONTROL_CHARACTERS = /[\x00-\x08\x0e-\x19\x1c-\x1f]/;

/** Tells a file's format from its first bytes, never from its name. Undefined while they hold no row. */
export function detectFormat(head: Uint8Array, request: ReadRequest): StreamFormat | undefined {
  const encoding = request.encoding ?? detectEncoding(head);
  const decoder = new LineDecoder(encoding);
  const lines = decoder.push(head).toString().split("\n", 1000).slice(0, -1).map(cleanLine);
  const last = cleanLine(decoder.unfinishedLine);
  if (CONTROL_CHARACTERS.test([...lines, last].slice(0, 3).join())) {
    throw new TableError("it is not text, nor in any format that Simlens reads");
  }
  // A half-written line would mislead, so it is weighed only when there is no other row.
  const dialect = detectDialect(lines, request) ?? (last === "" ? undefined : detectDialect([...lines, last], request));
  return (
    dialect && { signature: JSON.stringify([encoding, dialect]), open: () => new DelimitedReader(dialect, encoding) }
  );
}
