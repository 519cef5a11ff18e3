import type { Uri } from "vscode";
import type { Selection } from "./selection";
import type { Server } from "./server";
import type { Studies } from "./studies";

/** What the pages share. */
export interface Services {
  extensionUri: Uri;
  server: Server;
  studies: Studies;
  selection: Selection;
}
