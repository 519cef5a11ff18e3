// Follows docs/tutorial.md by its own code blocks. In a `text` block, a line after "$ " is a command and the lines below
// it are its output. Any other block names what to do with a file, as in "```yaml save=a.study.yaml".
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith, type Folder } from "../support/folder";
import { lacks } from "../support/languages";
import { codeBlocksOf } from "../support/manual";
import { simlens } from "../support/program";

/** The text must have the lines that are shown, in their order, and no others but where a line is "…". */
function expectShown(shown: string, text: string) {
  const escaped = (line: string) => line.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const pattern = shown.replace(/.*\n/g, (line) => (line === "…\n" ? "(.*\n)+?" : escaped(line)));
  expect(text.replaceAll("\r\n", "\n")).toMatch(new RegExp(`^${pattern}$`));
}

async function run(command: string, cwd: string) {
  const [program, ...args] = command.split(" ");
  if (program === "simlens") return simlens(args, cwd);
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8" });
  return { code: status, stdout, stderr };
}

function actOnFile(folder: Folder, instruction: string, code: string) {
  const [action, file] = instruction.split("=");
  const read = () => readFileSync(folder.path(file), "utf8");
  if (action === "save") folder.write(file, code);
  else if (action === "append") folder.append(file, code);
  else if (action === "shows") expectShown(code, read());
  else if (action === "edit") {
    const [, before, after] = /^-(.*\n)\+(.*\n)$/.exec(code)!;
    expect(read()).toContain(before);
    folder.write(file, read().replace(before, after));
  } else throw new Error(`The tutorial has a block that says nothing of what to do with it:\n${code}`);
}

test.skipIf(lacks("Rscript"))("each step of the tutorial gives what the page shows", { timeout: 180_000 }, async () => {
  const folder = folderWith();
  const exits: string[] = [];
  for (const { language, attribute, code } of codeBlocksOf("docs/tutorial.md")) {
    if (language !== "text") {
      actOnFile(folder, attribute, code);
      continue;
    }
    for (const [, command, shown] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const { code: exitCode, stdout, stderr } = await run(command, folder.root);
      expectShown(shown, stdout + stderr);
      exits.push(`${command.split(" ", 2).join(" ")}: ${exitCode}`);
    }
  }
  expect(exits).toEqual([
    "Rscript simulate.R: 0",
    "simlens init: 0",
    "simlens check: 1",
    "simlens plan: 0",
    "Rscript simulate.R: 0",
    "simlens check: 0",
    "simlens report: 0",
    "simlens plot: 0",
  ]);

  // `npm test -- tutorial --update` remakes the page's picture.
  const figure = readFileSync(folder.path("coverage.svg"), "utf8");
  await expect(figure).toMatchFileSnapshot("../../docs/images/tutorial-coverage.svg");
});
