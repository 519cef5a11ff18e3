import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith } from "../support/folder";
import { simlens } from "../support/program";
import { csv, spec, SPEC } from "../support/study";

const withCrlf = (text: string) => text.replaceAll("\n", "\r\n");
const FOLDER = "Zoë's études 模拟";
const STUDY = {
  [`${FOLDER}/${SPEC}`]: `\uFEFF${withCrlf(spec({ results: "my résultats\\*.csv", target: "1" }))}`,
  [`${FOLDER}/my résultats/1.csv`]: withCrlf(csv(100)),
  [`${FOLDER}/my résultats/2.csv`]: withCrlf(csv(50, 101)),
};

test("this is the Windows build of Node", () => {
  expect(process.platform).toBe("win32");
});

test("check reads a spec from Notepad, with backslashes, spaces and accents in its paths", async () => {
  const { code, stdout } = await simlens(["check", `${FOLDER}\\${SPEC}`, "--format", "json"], folderWith(STUDY).root);
  expect(JSON.parse(stdout).results).toMatchObject([{ runs: 150, status: "met" }]);
  expect(code).toBe(0);
});

test("report writes its file", async () => {
  const { root, path } = folderWith(STUDY);
  const { code, stderr } = await simlens(["report", `${FOLDER}\\${SPEC}`, "--output", `${FOLDER}\\été.html`], root);
  expect({ code, stderr }).toMatchObject({ code: 0 });
  expect(readFileSync(path(`${FOLDER}/été.html`), "utf8")).toMatch(/<table[^]*<svg/);
});
