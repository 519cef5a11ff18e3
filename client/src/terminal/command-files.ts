import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { shellWord } from "../../../server/src/format/shell-word";

/**
 * cmd reads a batch file in the console's code page, which would garble a path that is not ASCII. So the paths come in
 * variables. PowerShell runs this file too: by default it would refuse to run a .ps1 file.
 */
const BATCH_FILE = [
  "@echo off",
  "setlocal DisableDelayedExpansion",
  "set ELECTRON_RUN_AS_NODE=1",
  '"%SIMLENS_NODE%" "%SIMLENS_START%" %*',
  "exit /b %ERRORLEVEL%",
  "",
].join("\r\n");

/** Git Bash takes a Windows path too, if it has forward slashes. */
const pathWord = (path: string): string => shellWord(path.replaceAll(sep, "/"));

/** Every window writes these files as it opens, while a terminal may be reading one. */
function update(path: string, text: string): void {
  if (existsSync(path) && readFileSync(path, "utf8") === text) return;
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, text, { mode: 0o755 });
  renameSync(draft, path);
}

/**
 * Writes into `folder` a `simlens` command that has `node` run `program`, and returns the environment variables that
 * it needs. They do not name `program`, so a terminal that has outlived an update runs the new version.
 */
export function writeCommandFiles(folder: string, node: string, program: string): Record<string, string> {
  mkdirSync(folder, { recursive: true });
  const shellLine = `ELECTRON_RUN_AS_NODE=1 exec ${pathWord(node)} ${pathWord(program)} "$@"`;
  update(join(folder, "simlens"), `#!/bin/sh\n${shellLine}\n`);
  if (process.platform !== "win32") return {};

  const start = join(folder, "start-simlens.cjs");
  update(start, `require(${JSON.stringify(program)});\n`);
  update(join(folder, "simlens.cmd"), BATCH_FILE);
  return { SIMLENS_NODE: node, SIMLENS_START: start };
}
