import { commands, type ExtensionContext } from "vscode";
import { ConvergenceView } from "./convergence/view";
import { followCursor } from "./cursor";
import { planReplicates } from "./plan/command";
import { Selection } from "./selection";
import { Server } from "./server";
import { showStatusBar } from "./status-bar";
import { Studies } from "./studies";
import type { TreeNode } from "./tree/nodes";
import { StudyTree } from "./tree/view";

let running: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const server = new Server(context.asAbsolutePath("dist/simlens.mjs"));
  const studies = new Studies(server);
  const selection = new Selection();
  context.subscriptions.push(
    studies,
    selection,
    new StudyTree(server, studies, selection),
    new ConvergenceView(context.extensionUri, server, studies, selection),
    showStatusBar(studies),
    followCursor(studies, selection),
    commands.registerCommand("simlens.planReplicates", (node?: TreeNode) =>
      planReplicates(server, studies, node?.kind === "measure" ? node.focus : undefined),
    ),
  );
  running = server;
  await server.start();
}

/** VS Code waits for this, as it does not for a subscription, so the server never outlives the window. */
export async function deactivate(): Promise<void> {
  await running?.stop();
}
