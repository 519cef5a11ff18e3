import { type Disposable, LanguageClient, State, TransportKind } from "vscode-languageclient/node";
import type { Notifications, ParamsOf, Requests, ResultOf } from "../../server/src/protocol/messages";

/** The language server, with Simlens's own messages typed. */
export class Server {
  private readonly client: LanguageClient;

  constructor(module: string) {
    this.client = new LanguageClient(
      "simlens",
      "Simlens",
      { module, args: ["lsp"], transport: TransportKind.stdio },
      // By path, since a user's file associations may give a spec another language.
      { documentSelector: [{ scheme: "file", pattern: "**/*.study.{yaml,yml}" }] },
    );
  }

  start(): Promise<void> {
    return this.client.start();
  }

  async stop(): Promise<void> {
    if (this.client.isRunning()) await this.client.stop();
  }

  request<Method extends keyof Requests>(method: Method, params: ParamsOf<Method>): Promise<ResultOf<Method>> {
    return this.client.sendRequest(method, params);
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

  /** For a failure in the background, which should not interrupt the user. */
  log(message: string, error: unknown): void {
    this.client.error(message, error, false);
  }
}
