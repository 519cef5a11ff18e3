import { Disposable, type Uri, type WebviewView, type WebviewViewProvider, window } from "vscode";
import type { FromView, ToView } from "../../../webview/src/convergence/messages";
import { measureInFocus, methodInFocus, studyInFocus } from "../focus";
import { hasFigures } from "../order";
import type { Selection } from "../selection";
import type { Server } from "../server";
import type { Studies } from "../studies";
import { Throttle } from "../throttle";
import { loadPage } from "../webview-page";
import { NO_STUDY, notice } from "../wording";

const REST_MILLISECONDS = 50;

/** Feeds the sidebar's running-estimate plot, while it is visible. */
export class ConvergenceView implements WebviewViewProvider, Disposable {
  private view?: WebviewView;
  private readonly refresh = new Throttle(() => this.send(), REST_MILLISECONDS);
  private readonly subscriptions: Disposable;

  constructor(
    private readonly extensionUri: Uri,
    private readonly server: Server,
    private readonly studies: Studies,
    private readonly selection: Selection,
  ) {
    this.subscriptions = Disposable.from(
      window.registerWebviewViewProvider("simlens.convergence", this),
      studies.onDidChange(() => this.refresh.request()),
      selection.onDidChange(() => this.refresh.request()),
      this.refresh,
    );
  }

  resolveWebviewView(view: WebviewView): void {
    this.view = view;
    view.webview.onDidReceiveMessage((message: FromView) => this.receive(message));
    view.onDidChangeVisibility(() => this.refresh.request());
    view.onDidDispose(() => (this.view = undefined));
    loadPage(view.webview, this.extensionUri, "convergence", "Convergence");
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private receive(message: FromView): void {
    switch (message.type) {
      case "ready":
        this.refresh.request();
        break;
      case "select":
        this.selection.select(message.focus);
    }
  }

  private async send(): Promise<void> {
    if (!this.view?.visible) return;
    const message = await this.nextMessage().catch((error: unknown): ToView => {
      this.server.log("Could not get the running estimate.", error);
      return { type: "notice", text: "The plot could not be made. The Simlens output channel says why." };
    });
    if (message) this.post(message);
  }

  private post(message: ToView): void {
    void this.view?.webview.postMessage(message);
  }

  /** Null when the user has moved on in the meantime; another refresh is then due. */
  private async nextMessage(): Promise<ToView | null> {
    const { focus } = this.selection;
    const study = studyInFocus(this.studies.all(), focus);
    if (!study) return { type: "notice", text: NO_STUDY };

    const { uri } = study;
    const wanted = focus?.uri === uri ? focus : undefined;
    const measure = hasFigures(study) ? measureInFocus(study, wanted) : undefined;
    const plot =
      measure === undefined
        ? null
        : await this.server.request("simlens/runningPlot", { uri, measure, scenario: wanted?.scenario });
    if (this.selection.focus !== focus) return null;
    if (!plot) return { type: "notice", text: notice(study) ?? "This measure has no results to plot." };

    const method = methodInFocus(plot, study.factors, wanted);
    this.selection.settle({ uri, measure, scenario: plot.scenario, method });
    return { type: "plot", study, plot, method, stale: notice(study) };
  }
}
