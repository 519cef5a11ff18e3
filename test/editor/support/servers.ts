import { readdirSync, readFileSync, readlinkSync } from "node:fs";

/** The language servers of this test's own window, which alone run in its temporary folder. */
export function serversIn(folder: string): number[] {
  return readdirSync("/proc")
    .filter((pid) => {
      try {
        return (
          readlinkSync(`/proc/${pid}/cwd`) === folder &&
          readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("simlens.js")
        );
      } catch {
        return false;
      }
    })
    .map(Number);
}
