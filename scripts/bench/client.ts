import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import type { StudySummary } from "../../server/src/protocol/views";
import type { BenchStudy } from "./study";
import { ENVIRONMENT, PROGRAM } from "./timing";

/** An editor with one study's spec open. */
export class Client {
  private readonly server = spawn(process.execPath, [PROGRAM, "lsp", "--stdio"], { env: ENVIRONMENT });
  private readonly connection = createMessageConnection(this.server.stdout, this.server.stdin);
  private readonly events = new EventEmitter();
  private readonly uri: string;
  private version = 1;
  summary?: StudySummary;

  constructor(private readonly study: BenchStudy) {
    this.uri = pathToFileURL(study.spec).href;
    this.connection.onNotification("simlens/studyChanged", (summary: StudySummary) => {
      this.summary = summary;
      this.events.emit("summary");
    });
    this.connection.listen();
  }

  async open(text: string): Promise<void> {
    const workspaceFolders = [{ uri: pathToFileURL(this.study.folder).href, name: "bench" }];
    await this.connection.sendRequest("initialize", {
      processId: process.pid,
      rootUri: null,
      workspaceFolders,
      capabilities: {},
    });
    await this.connection.sendNotification("initialized", {});
    const textDocument = { uri: this.uri, languageId: "simstudy", version: this.version, text };
    await this.connection.sendNotification("textDocument/didOpen", { textDocument });
  }

  type(text: string): Promise<void> {
    const textDocument = { uri: this.uri, version: ++this.version };
    return this.connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
  }

  ask(feature: "hover" | "completion", line: number, character: number): Promise<unknown> {
    return this.connection.sendRequest(`textDocument/${feature}`, {
      textDocument: { uri: this.uri },
      position: { line, character },
    });
  }

  /** The server sends a study's diagnostics just before its summary. */
  async until(holds: (summary: StudySummary) => boolean): Promise<void> {
    while (!this.summary || !holds(this.summary))
      await once(this.events, "summary", { signal: AbortSignal.timeout(300_000) });
  }

  /** From Linux's own accounts, which count in hundredths of a second. */
  get processorSeconds(): number {
    const fields = readFileSync(`/proc/${this.server.pid}/stat`, "utf8").split(") ")[1].split(" ");
    return (Number(fields[11]) + Number(fields[12])) / 100;
  }

  get bytesRead(): number {
    return Number(/^rchar: (\d+)/.exec(readFileSync(`/proc/${this.server.pid}/io`, "utf8"))?.[1]);
  }

  async close(): Promise<void> {
    this.connection.dispose();
    this.server.kill();
    await once(this.server, "exit");
  }
}
