import {
  commands,
  Disposable,
  ThemeColor,
  ThemeIcon,
  TreeItem,
  TreeItemCollapsibleState,
  Uri,
  window,
  type Command,
  type Event,
  type TreeDataProvider,
} from "vscode";
import type { Problem } from "../../../../server/src/protocol/problem";
import { toRange } from "../../editor/ranges";
import type { ServerConnection } from "../../server-connection";
import { studyInFocus } from "../../state/focus";
import type { Selection } from "../../state/selection";
import type { Studies } from "../../state/studies";
import { cellNodes, hasFactors, notBegunNodes, noTargetNodes, studyChildren, studyNode, type TreeNode } from "./nodes";

/**
 * A click on the row that is already selected raises no selection event, so rows also carry this command. It has no
 * arguments, because VS Code discards a command with arguments when the tree is updated.
 */
const RESELECT: Command = { command: "simlens.reselectRow", title: "Show Plot" };

/** The tree of studies, their measures, and each measure's cells, which are fetched only while it is expanded. */
export class StudyTree implements TreeDataProvider<TreeNode>, Disposable {
  readonly onDidChangeTreeData: Event<void>;
  private readonly subscriptions: Disposable;

  constructor(
    private readonly server: ServerConnection,
    private readonly studies: Studies,
    private readonly selection: Selection,
  ) {
    this.onDidChangeTreeData = studies.onDidChange;
    const view = window.createTreeView("simlens.studies", { treeDataProvider: this });
    let selectedId: string | undefined;
    const listener = view.onDidChangeSelection((event) => {
      const node = event.selection.at(0);
      // An update may select the same row again, which must not undo a later choice made elsewhere.
      if (!node || node.id === selectedId) return;
      selectedId = node.id;
      selection.select(node.focus);
    });
    const reselect = commands.registerCommand(RESELECT.command, () => {
      const node = view.selection.at(0);
      if (node) selection.select(node.focus);
    });
    function revealActiveStudy(): void {
      const study = studies.withUri(selection.focus?.uri);
      // Revealing a row would also open a view that the user has hidden.
      if (!study || !view.visible || studies.all().length < 2 || view.selection.at(0)?.focus.uri === study.uri) return;
      const node = studyNode(study);
      selectedId = node.id;
      // VS Code rejects this if the study is removed meanwhile, and then there is nothing to show.
      view.reveal(node, { expand: true }).then(undefined, () => undefined);
    }
    this.subscriptions = Disposable.from(
      listener,
      reselect,
      selection.onDidChangeStudy(revealActiveStudy),
      view.onDidChangeVisibility(revealActiveStudy),
      view,
    );
  }

  async getChildren(node?: TreeNode): Promise<TreeNode[]> {
    if (!node) {
      // VS Code asks for these rows only when the view is shown.
      this.server.startInBackground();
      return this.studies.all().map(studyNode);
    }
    if (node.kind === "study") return studyChildren(node.study);
    if (node.kind === "noTarget") return noTargetNodes(node.study);
    if (node.kind === "notBegun") {
      const plan = this.server.request("simlens/studyPlan", { uri: node.study.uri });
      return notBegunNodes(node.study, await plan.catch(() => null));
    }
    if (node.kind !== "measure") return [];
    const { study, measure } = node;
    const results = this.server.request("simlens/results", { uri: study.uri, measure: measure.name });
    return cellNodes(study, measure, await results.catch(() => []));
  }

  /** VS Code needs this to reveal a row. Only studies are revealed, and they have no parent. */
  getParent(): undefined {
    return undefined;
  }

  getTreeItem(node: TreeNode): TreeItem {
    const { id, label, description, tooltip = label, icon, kind } = node;
    const isActive = studyInFocus(this.studies.all(), this.selection.focus)?.uri === node.focus.uri;
    const state = collapsibleState(node, isActive);
    return Object.assign(new TreeItem(label, state), {
      id,
      description,
      tooltip,
      contextValue: kind,
      iconPath: new ThemeIcon(icon.id, icon.colour === undefined ? undefined : new ThemeColor(icon.colour)),
      command: clickCommand(node, state),
    } satisfies Partial<TreeItem>);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}

/** The state in which a row first appears. Only the active study starts unfolded. */
function collapsibleState(node: TreeNode, isInActiveStudy: boolean): TreeItemCollapsibleState {
  if (node.kind === "study" && isInActiveStudy) return TreeItemCollapsibleState.Expanded;
  if (node.kind === "study" || node.kind === "notBegun" || node.kind === "noTarget")
    return TreeItemCollapsibleState.Collapsed;
  const expandable = node.kind === "measure" && node.measure.worst !== null && hasFactors(node.measure.worst);
  return expandable ? TreeItemCollapsibleState.Collapsed : TreeItemCollapsibleState.None;
}

function clickCommand(node: TreeNode, state: TreeItemCollapsibleState): Command | undefined {
  if (node.kind === "note") return openCommand(node.focus.uri, node.problem);
  // A command would stop a click from expanding the row.
  return state === TreeItemCollapsibleState.None ? RESELECT : undefined;
}

/** Opens the problem's location, or else the spec. */
function openCommand(specUri: string, problem: Problem | null): Command {
  const spec = Uri.parse(specUri);
  const file = problem?.file === undefined ? spec : Uri.joinPath(spec, "..", problem.file);
  return {
    command: "vscode.open",
    title: "Open",
    arguments: [file, problem ? { selection: toRange(problem.span) } : {}],
  };
}
