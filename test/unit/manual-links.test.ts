import { existsSync, readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../scripts/lib/root.mjs";
import { CODE_BLOCK, readPage } from "../support/manual";

const pagesIn = (folder: string) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`);

const proseOf = (page: string) => readPage(page).replace(CODE_BLOCK, "");

/** The targets of the links and images in some text, but for those on the web. */
const linksIn = (text: string) =>
  [...text.replace(/`[^`\n]*`/g, "code").matchAll(/\]\(([^)\s]+)\)/g)]
    .map(([, target]) => target)
    .filter((target) => !/^\w+:/.test(target));

/** GitHub puts a heading in lower case, drops its punctuation, and joins its words with hyphens. */
const anchorsOf = (page: string) =>
  [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

function leadsSomewhere(page: string, link: string) {
  const [path, anchor] = link.split("#");
  const target = path ? posix.join(posix.dirname(page), path) : page;
  return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
}

test("every link in the manual leads to a file, and to a heading if it names one", () => {
  const pages = ["README.md", ...pagesIn("docs"), ...pagesIn("examples")];
  const links = pages.flatMap((page) => linksIn(proseOf(page)).map((link) => ({ page, link })));
  expect(links.length).toBeGreaterThan(pages.length);
  expect(links.filter(({ page, link }) => !leadsSomewhere(page, link))).toEqual([]);
});

test("the README lists every page once", () => {
  const listed = linksIn(proseOf("README.md").split("\n## Manual\n")[1]).filter((link) => link.startsWith("docs/"));
  expect(listed.sort()).toEqual(pagesIn("docs").sort());
});
