import { type QuickPickItem, window } from "vscode";
import { plain } from "../plain";

export function plainItem<Item extends QuickPickItem>(item: Item): Item {
  return {
    ...item,
    label: plain(item.label),
    description: item.description && plain(item.description),
    detail: item.detail && plain(item.detail),
  };
}

export function pick<Item extends QuickPickItem>(
  items: Item[],
  title: string,
  placeHolder: string,
): Thenable<Item | undefined> {
  // Or a webview that takes the focus back after the palette closes could dismiss the question.
  return window.showQuickPick(items.map(plainItem), { title: plain(title), placeHolder, ignoreFocusOut: true });
}
