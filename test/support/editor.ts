import { once } from "node:events";
import { expect, onTestFinished, vi } from "vitest";
import { createMessageConnection, type Diagnostic } from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import type { ParamsOf, Requests, ResultOf } from "../../server/src/protocol/messages";
import type { StudySummary } from "../../server/src/protocol/views";
import { folderWith, type Files } from "./folder";
import { start } from "./program";
import { SPEC } from "./study";

export const until = <T>(condition: () => T) => vi.waitFor(condition, { timeout: 30_000, interval: 5 });

/** An LSP client of the built server, with a workspace of the given files. Files are named relative to it. */
export async function editorOn(
  files: Files,
  {
    fileEvents = true,
    args = [] as string[],
    textDocument = {},
    window = {},
    workspace = {},
    commands = [] as string[],
  } = {},
) {
  const folder = folderWith(files);
  const server = start(["lsp", "--stdio", ...args]);
  const exited = once(server, "exit").then(([code]) => code);
  const connection = createMessageConnection(server.stdout, server.stdin);
  onTestFinished(async () => {
    connection.dispose();
    server.kill();
    await exited;
  });

  const uri = (name: string) => URI.file(folder.path(name)).toString();
  const studies = new Map<string, StudySummary>();
  const summaries: StudySummary[] = [];
  const published: { uri: string; diagnostics: Diagnostic[] }[] = [];
  connection.onNotification("simlens/studyChanged", (summary: StudySummary) => {
    studies.set(summary.uri, summary);
    summaries.push(summary);
  });
  connection.onNotification("simlens/studyRemoved", (study: { uri: string }) => void studies.delete(study.uri));
  connection.onNotification("textDocument/publishDiagnostics", (params) => void published.push(params));
  connection.listen();

  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: null,
    workspaceFolders: [{ uri: uri("."), name: "workspace" }],
    capabilities: { window, workspace: { workspaceFolders: true, ...workspace }, textDocument },
    initializationOptions: { fileEvents, commands },
  });
  await connection.sendNotification("initialized", {});

  let version = 0;
  const diagnostics = (name = SPEC) => published.findLast((params) => params.uri === uri(name))?.diagnostics ?? [];

  return {
    ...folder,
    server,
    exited,
    connection,
    uri,
    studies,
    /** Every summary and every set of diagnostics so far, oldest first. */
    summaries,
    published,
    diagnostics,
    codes: (name = SPEC) => diagnostics(name).map(({ code }) => code),

    /** Waits for a study's summary to match. Its diagnostics have arrived by then. */
    sees: (expected: object, name = SPEC) =>
      until(() => {
        expect(studies.get(uri(name))).toMatchObject(expected);
        return studies.get(uri(name))!;
      }),
    seesGone: (name = SPEC) => until(() => expect(studies.has(uri(name))).toBe(false)),

    open: (text: string, at = uri(SPEC)) =>
      connection.sendNotification("textDocument/didOpen", {
        textDocument: { uri: at, languageId: "simstudy", version: ++version, text },
      }),
    type: (text: string) =>
      connection.sendNotification("textDocument/didChange", {
        textDocument: { uri: uri(SPEC), version: ++version },
        contentChanges: [{ text }],
      }),
    close: (at = uri(SPEC)) => connection.sendNotification("textDocument/didClose", { textDocument: { uri: at } }),
    ask: <Method extends keyof Requests>(method: Method, params: Omit<ParamsOf<Method>, "uri">, name = SPEC) =>
      connection.sendRequest<ResultOf<Method>>(method, { uri: uri(name), ...params }),
  };
}

/** The summary of a sound study with so many replicates in its one cell. */
export const readyAt = (replicates: number) => ({ state: "ready", replicates: [replicates, replicates] });
