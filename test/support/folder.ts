import { appendFileSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export type Files = Record<string, string | Buffer>;
export type Folder = ReturnType<typeof folderWith>;

/** Windows lets only an administrator, or a user in Developer Mode, make a symbolic link. */
export const CAN_SYMLINK = process.platform !== "win32";

/** A temporary folder that lasts as long as the test. A concurrent test must pass the hook of its own context. */
export function folderWith(files: Files = {}, onFinished = onTestFinished) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "simlens-")));
  // Windows cannot delete a folder until a process that was killed in it has gone.
  onFinished(() => rm(root, { recursive: true, force: true, maxRetries: 10 }));

  const path = (name: string) => join(root, name);
  const write = (name: string, content: string | Buffer) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);

  return {
    root,
    path,
    write,
    append: (name: string, content: string) => appendFileSync(path(name), content),
    remove: (name: string) => rmSync(path(name), { recursive: true }),
  };
}
