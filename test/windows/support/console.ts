// Runs the command line in a console, where Ctrl-C can be typed. Node has no way to do that on Windows, so this works
// only under Wine, which makes a console of the terminal that util-linux's `script` gives it.
import { execFileSync, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { until } from "../../support/editor";
import type { Folder } from "../../support/folder";
import { PROGRAM } from "../../support/program";

const waitFor = (name: string) => `while [ -f console.sh ] && [ ! -s ${name} ]; do sleep 0.05; done`;

export function startInConsole(args: string[], folder: Folder) {
  const words = [process.execPath, PROGRAM, ...args].map((word) => `'${word}'`).join(" ");
  folder.write("simlens.sh", `exec wine ${words} > stdout`);
  folder.write(
    "console.sh",
    `cd "$(dirname "$0")" || exit
    { ${waitFor("typed")}; cat typed; ${waitFor("code")}; } |
      { SHELL=/bin/sh script --quiet --return --command 'exec sh simlens.sh' /dev/null > screen; echo $? > code; }`,
  );
  const script = execFileSync("winepath.exe", ["--unix", folder.path("console.sh")], { encoding: "utf8" }).trim();
  spawn("start.exe", ["/unix", "/bin/sh", script], { stdio: "ignore" });
  const read = (name: string) => readFileSync(folder.path(name), "utf8");
  return {
    async typeCtrlC() {
      folder.write("typed", "\x03");
      const code = await until(() => Number(/^(\d+)\n$/.exec(read("code"))![1]));
      return { code, stdout: read("stdout") };
    },
  };
}
