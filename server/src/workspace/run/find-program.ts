import { statSync } from "node:fs";
import { basename, delimiter, resolve } from "node:path";

export const IS_WINDOWS = process.platform === "win32";
const ENDINGS_ON_WINDOWS = [".com", ".exe", ".bat", ".cmd"];

export const hasFolder = (program: string): boolean => basename(program) !== program;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The file that a program's name stands for. Windows also looks in the working directory, and adds an ending. */
export function findProgram(program: string): string | undefined {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => folder.replace(/^"(.*)"$/, "$1"));
  const folders = hasFolder(program) ? ["."] : IS_WINDOWS ? [".", ...onPath] : onPath;
  const isComplete = !IS_WINDOWS || ENDINGS_ON_WINDOWS.some((ending) => program.toLowerCase().endsWith(ending));
  const names = isComplete ? [program] : ENDINGS_ON_WINDOWS.map((ending) => program + ending);
  return folders.flatMap((folder) => names.map((name) => resolve(folder, name))).find(isFile);
}
