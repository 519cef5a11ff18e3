import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { ROOT } from "../../../scripts/lib/root.mjs";
import { startSession, type Session, type SessionOptions } from "./session";

export interface EditorOptions extends Pick<SessionOptions, "settings" | "viewport"> {
  /** Without one, the window is empty. */
  folder?: string;
  /** False opens the folder in Restricted Mode. */
  trusted?: boolean;
}

export type Editor = Pick<Session, "page" | "close">;

/** Opens a folder in a real VS Code that has the packaged extension installed. */
export async function openEditor({ folder, settings, trusted = true, viewport }: EditorOptions): Promise<Editor> {
  const scratch = mkdtempSync(join(tmpdir(), "simlens-vsix-"));
  let session: Session | undefined;
  try {
    const vsix = join(scratch, "simlens.vsix");
    execFileSync(process.execPath, [join(ROOT, "scripts/package.mjs"), vsix], { stdio: "pipe" });
    session = await startSession({
      vsix,
      viewport,
      settings: { "security.workspace.trust.startupPrompt": "never", ...settings },
      args: trusted ? ["--disable-workspace-trust"] : [],
    });
    const query = folder ? `folder=${encodeURIComponent(resolve(folder))}` : "ew=true";
    await session.page.goto(`${session.url}/?${query}`, { waitUntil: "commit" });
    await session.page.locator(folder ? ".explorer-folders-view" : ".activitybar").waitFor({ timeout: 90_000 });
    // The tab appears once the window has read the extension's manifest, and with it the commands and menu items.
    await session.page.locator(".activitybar").getByRole("tab", { name: "Simlens" }).waitFor();
    return session;
  } catch (error) {
    await session?.close();
    throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
