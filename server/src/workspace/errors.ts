import { wholeLine, type Problem } from "../protocol/problem";
import { HeapFullError } from "./scheduling/heap-guard";

/** Windows also denies access to a file that another program is deleting, replacing or scanning. */
const IS_DENIED_WHEN_LOCKED = process.platform === "win32";
const DENIED = `permission is denied${IS_DENIED_WHEN_LOCKED ? ", or another program is using it" : ""}`;

const CAUSE_BY_ERROR_CODE = new Map([
  ["ENOENT", "there is no such file"],
  ["ENOTDIR", "there is no such file"],
  ["EACCES", DENIED],
  ["EPERM", DENIED],
  ["EBUSY", "another program has locked it. Close it there, or wait until that program has finished"],
  ["ENAMETOOLONG", "the name is too long"],
]);

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? "";

/** Whether an error means that nothing is at the path, or only a broken link. */
export function isNotFound(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR", "ELOOP"].includes(codeOf(error));
}

/** Whether an error may end by itself, when another program lets go of the file. */
export function mayBeLocked(error: unknown): boolean {
  return codeOf(error) === "EBUSY" || (IS_DENIED_WHEN_LOCKED && ["EPERM", "EACCES"].includes(codeOf(error)));
}

/** Why something failed, as a clause. */
export function causeOf(error: unknown): string {
  return CAUSE_BY_ERROR_CODE.get(codeOf(error)) ?? (error instanceof Error ? error.message : String(error));
}

/** Reports an unexpected exception as a problem of the one study in which it was thrown. */
export function unexpectedProblem(error: unknown): Problem {
  if (error instanceof HeapFullError)
    return { code: "limit", severity: "error", message: error.message, span: wholeLine(1) };
  return {
    code: "unreadable-file",
    severity: "error",
    message: `Simlens failed on this study, through a fault of its own: ${causeOf(error)}`,
    span: wholeLine(1),
  };
}
