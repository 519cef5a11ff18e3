// The entry point of the extension. It connects the state, views and commands to the language server.
import { commands, Uri, type Disposable, type ExtensionContext } from "vscode";
import { exportReport, type StudyArgument } from "./commands/export-report";
import { exportSpecFigure } from "./commands/export-spec-figure";
import { newStudy } from "./commands/new-study";
import { registerOpenExample } from "./commands/open-example";
import { planReplicates } from "./commands/plan/plan-replicates";
import { ServerConnection } from "./server-connection";
import { startServerForSpecs } from "./start-server";
import { followCursor } from "./state/follow-cursor";
import { Selection } from "./state/selection";
import { Studies } from "./state/studies";
import { addToTerminalPath } from "./terminal/terminal-path";
import { showStatusBar } from "./views/status-bar";
import { notifyWhenTargetsMet } from "./views/targets-met-notification";
import type { TreeNode } from "./views/tree/nodes";
import { StudyTree } from "./views/tree/study-tree";
import { PreviewPanel } from "./views/webviews/preview-panel";
import { registerRunningPlotView } from "./views/webviews/running-plot-view";
import { StudyPanel } from "./views/webviews/study-panel";

let connection: ServerConnection | undefined;

export function activate(context: ExtensionContext): void {
  const program = context.asAbsolutePath("dist/simlens.js");
  const server = new ServerConnection(program);
  const studies = new Studies(server);
  const selection = new Selection();
  const services = { extensionUri: context.extensionUri, server, studies, selection };
  const panel = new StudyPanel(services);
  const preview = new PreviewPanel(services);
  const serverCommand = (id: string, run: (...args: never[]) => unknown): Disposable =>
    commands.registerCommand(id, async (...args: never[]) => {
      await server.start();
      return run(...args);
    });
  context.subscriptions.push(
    addToTerminalPath(context, program),
    studies,
    selection,
    panel,
    preview,
    new StudyTree(server, studies, selection),
    registerRunningPlotView(services),
    showStatusBar(studies, selection),
    followCursor(studies, selection),
    notifyWhenTargetsMet(studies, panel),
    registerOpenExample(),
    serverCommand("simlens.exportReport", (study?: StudyArgument) => exportReport(services, study)),
    serverCommand("simlens.exportFigure", () => exportSpecFigure(services)),
    serverCommand("simlens.newStudy", (clicked?: Uri, selected?: Uri[]) => newStudy(server, clicked, selected)),
    serverCommand("simlens.previewResults", (from?: TreeNode | Uri) =>
      preview.open(from instanceof Uri ? from.toString() : from?.focus.uri),
    ),
    serverCommand("simlens.planReplicates", (node?: TreeNode) =>
      planReplicates(services, node?.kind === "study" || node?.kind === "measure" ? node.focus : undefined),
    ),
    // An editor's title bar passes the URI of the active document, whose study the panel finds by itself.
    serverCommand("simlens.openPanel", (from?: TreeNode | Uri) =>
      panel.open(from instanceof Uri ? undefined : from?.focus),
    ),
    startServerForSpecs(server),
  );
  connection = server;
}

/** VS Code awaits `deactivate` but not a subscription's disposal. Stopping the server here ends it with the window. */
export async function deactivate(): Promise<void> {
  await connection?.stop();
}
