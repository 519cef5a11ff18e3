import type { CancellationToken } from "vscode";
import { LanguageClient, State, TransportKind, type Disposable } from "vscode-languageclient/node";
import type { Notifications, ParamsOf, Requests, ResultOf } from "../../server/src/protocol/messages";

/** Specs are matched by path, since a user's file associations may give them another language. */
export const SPEC_FILES = { scheme: "file", pattern: "**/*.study.{yaml,yml}" };

/** The language server, with Simlens's own messages typed. */
export class ServerConnection {
  private readonly client: LanguageClient;

  constructor(module: string) {
    this.client = new LanguageClient(
      "simlens",
      "Simlens",
      { module, args: ["lsp"], transport: TransportKind.stdio },
      {
        documentSelector: [SPEC_FILES],
        // The server puts only these commands into its lenses and completions.
        initializationOptions: {
          commands: [
            "simlens.openPanel",
            "simlens.planReplicates",
            "simlens.previewResults",
            "editor.action.triggerSuggest",
          ],
        },
      },
    );
  }

  /** Resolves once the server is running, whether or not this call has started it. */
  start(): Promise<void> {
    return this.client.start();
  }

  startInBackground(): void {
    // The client itself tells the user of a failure.
    this.start().catch(() => undefined);
  }

  async stop(): Promise<void> {
    if (this.client.isRunning()) await this.client.stop();
  }

  /** A failure is logged here, so a caller has only to tell the user. */
  async request<Method extends keyof Requests>(
    method: Method,
    params: ParamsOf<Method>,
    token?: CancellationToken,
  ): Promise<ResultOf<Method>> {
    try {
      // An undefined token would be sent as a second parameter.
      return await (token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params));
    } catch (error) {
      if (!token?.isCancellationRequested) this.client.error(`The request ${method} failed.`, error, false);
      throw error;
    }
  }

  on<Method extends keyof Notifications>(
    method: Method,
    listener: (params: Notifications[Method]) => void,
  ): Disposable {
    return this.client.onNotification(method, listener);
  }

  onStopped(listener: () => void): Disposable {
    return this.client.onDidChangeState(({ newState }) => {
      if (newState === State.Stopped) listener();
    });
  }
}
