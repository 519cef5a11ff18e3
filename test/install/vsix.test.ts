import { strFromU8, unzipSync } from "fflate";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../scripts/lib/root.mjs";
import { folderWith } from "../support/folder";

const IMAGES_URL = "https://example.org/images";
/** Inline links and pictures, definitions of references, HTML attributes and bare addresses. */
const ADDRESS = /\]\(([^)]*)\)|^\s*\[[^\]]+\]:\s*(\S+)|\b(?:href|src)=["']?([^"'\s>]+)|(\w+:\/\/\S+)/gm;

const addressesIn = (markdown: string) => [...markdown.matchAll(ADDRESS)].map((match) => match.slice(1).join(""));

/** Packages the extension, and returns the text of its files by their paths. */
function packaged(...options: string[]): Record<string, string> {
  const vsix = folderWith().path("simlens.vsix");
  execFileSync(process.execPath, [join(ROOT, "scripts/package.mjs"), ...options, vsix], { stdio: "pipe" });
  const files = Object.entries(unzipSync(readFileSync(vsix)));
  return Object.fromEntries(files.map(([path, bytes]) => [path.replace("extension/", ""), strFromU8(bytes)]));
}

test("the package stands alone: its pages lead nowhere else, and it has all that it names", () => {
  const files = packaged();
  const page = files["readme.md"];
  const { version, contributes } = JSON.parse(files["package.json"]);

  // Nothing is known to be on the web, and VS Code follows no path within a package.
  const pages = Object.keys(files).filter((path) => path.endsWith(".md"));
  expect(pages.flatMap((path) => addressesIn(files[path]))).toEqual([]);
  expect(files["changelog.md"]).toContain(`## ${version}\n`);
  for (const { title } of contributes.commands) expect(page).toContain(`| ${title} |`);
  for (const setting of Object.keys(contributes.configuration.properties)) expect(page).toContain(`\`${setting}\``);

  const named = [...files["package.json"].matchAll(/"(?:\.\/)?((?:dist|media|syntaxes)\/[^"]+)"/g)];
  expect(Object.keys(files)).toEqual(expect.arrayContaining(named.map(([, path]) => path)));
});

test("with --images-url, each address in the page is that of a picture in docs/images", () => {
  const addresses = addressesIn(packaged("--images-url", IMAGES_URL)["readme.md"]);
  expect(addresses).toContain(`${IMAGES_URL}/overview.png`);
  expect(addresses.filter((address) => !existsSync(address.replace(IMAGES_URL, join(ROOT, "docs/images"))))).toEqual(
    [],
  );
});

test.each(["docs/images", "http://example.org/images"])(
  "pictures at %s are refused, as VS Code would show none",
  (url) => {
    expect(() => packaged("--images-url", url)).toThrow("--images-url must start with https://");
  },
);
