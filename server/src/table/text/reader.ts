import type { Encoding } from "../../protocol/read-options";
import type { StreamReader, TableSink } from "../table";
import { LineDecoder } from "./decoder";
import type { Dialect } from "./dialect";
import { cleanLine, joinLines, splitLines } from "./records";
import { RowWriter } from "./rows";

/** A quote still open after so many lines is a stray one, and must not swallow the rest of the file. */
const MOST_LINES_IN_A_RECORD = 100;

/** Reads delimited text in a known dialect. */
export class DelimitedReader implements StreamReader {
  private readonly decoder: LineDecoder;
  private header: readonly string[];
  /** The lines that have been dealt with. */
  private linesDone = 0;
  /** Whole lines from an open quote on, which wait for the lines that will show whether it closes. */
  private held: string[] = [];

  constructor(
    private readonly dialect: Dialect,
    encoding: Encoding,
  ) {
    this.decoder = new LineDecoder(encoding);
    this.header = dialect.header;
  }

  get unfinished(): boolean {
    return this.held.length > 0 || this.decoder.unfinishedLine !== "";
  }

  push(bytes: Uint8Array, sink: TableSink): void {
    const lines = [...this.held, ...this.decoder.push(bytes).toString().split("\n").slice(0, -1).map(cleanLine)];
    const writer = new RowWriter(sink, this.dialect, this.header, lines.length);
    const done = this.writeLines(lines, writer, "more to come");
    writer.builder.flush();
    this.header = writer.builder.header;
    this.linesDone += done;
    this.held = lines.slice(done);
  }

  peek(sink: TableSink): void {
    const last = this.decoder.unfinishedLine;
    const writer = new RowWriter(sink, this.dialect, this.header, this.held.length + 1);
    this.writeLines([...this.held, cleanLine(last)], writer, last.endsWith("\r") ? "complete" : "last line unfinished");
    writer.builder.flush();
  }

  /** Returns how many of the lines were dealt with. */
  private writeLines(
    lines: readonly string[],
    writer: RowWriter,
    ending: "more to come" | "complete" | "last line unfinished",
  ): number {
    const records = splitLines(lines, this.dialect);
    let at = Math.min(lines.length, Math.max(0, this.dialect.preamble - this.linesDone));
    while (at < lines.length) {
      const record = records[at] ? { fields: records[at], length: 1 } : this.spanLines(lines, at, writer);
      if (record.fields === undefined && ending === "more to come" && lines.length - at < MOST_LINES_IN_A_RECORD) break;
      const line = this.linesDone + at + 1;
      const isUnfinished = ending === "last line unfinished" && at + record.length === lines.length;
      if (isUnfinished) writer.writeUnfinished(record.fields, lines[at], line);
      else writer.write(record.fields, lines[at], line);
      at += record.length;
    }
    return at;
  }

  /** The record that starts with an open quote: all its lines if they make a sound row, and else that line alone. */
  private spanLines(lines: readonly string[], at: number, writer: RowWriter): { fields?: string[]; length: number } {
    const most = lines[at].startsWith("#") ? 1 : Math.min(MOST_LINES_IN_A_RECORD, lines.length - at);
    let quotes = 0;
    for (let length = 1; length <= most; length++) {
      quotes += lines[at + length - 1].split('"').length - 1;
      const fields = quotes % 2 === 0 ? joinLines(lines.slice(at, at + length), this.dialect) : undefined;
      if (fields && writer.hasRightWidth(fields)) return { fields, length };
    }
    return { length: 1 };
  }
}
