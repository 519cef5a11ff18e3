import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith } from "../support/folder";

test("bytecode that is left from another build of the same length is not run", () => {
  const { root, path, write } = folderWith();
  cpSync(new URL("../../dist", import.meta.url), root, { recursive: true });
  const rebuilt = readFileSync(path("program.js"), "latin1")
    .replace(/^\/\/ \w{64}/, `// ${"0".repeat(64)}`)
    .replace("have you run enough replicates?", (text) => text.toUpperCase());
  write("program.js", rebuilt);

  const help = execFileSync(process.execPath, [path("simlens.js"), "--help"], { encoding: "utf8" });
  expect(help).toContain("HAVE YOU RUN ENOUGH");
});
