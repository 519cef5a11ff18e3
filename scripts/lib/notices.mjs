import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./root.mjs";

export const NOTICES_FILE = "third-party-notices.txt";
export const SECTION_BREAK = `\n${"=".repeat(80)}\n\n`;

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice|thirdpartynotices)/i;

/** Simlens's licence, and those of the packages that the bundled files belong to. Equal texts share one copy. */
export function thirdPartyNotices(bundledFiles) {
  const folders = new Set(bundledFiles.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []));
  const packagesByText = new Map();
  for (const folder of [...folders].sort()) {
    const { title, text } = readLicence(join(ROOT, folder));
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), title]);
  }
  const sections = [...packagesByText].map(([text, titles]) => `${titles.join("\n")}\n\n${text}\n`);
  const own = readFileSync(join(ROOT, "LICENSE"), "utf8");
  return [`Simlens\n\n${own}\nSimlens includes the following software.\n`, ...sections].join(SECTION_BREAK);
}

function readLicence(folder) {
  const read = (file) => readFileSync(join(folder, file), "utf8").trim();
  const { name, version, license } = JSON.parse(read("package.json"));
  const texts = readdirSync(folder)
    .filter((file) => LICENCE_FILE.test(file))
    .sort()
    .map(read);
  if (texts.length === 0 && !license) throw new Error(`${name} states no licence, so it cannot be bundled.`);
  return {
    title: `${name} ${version} (${license ?? "see below"})`,
    text: texts.join("\n\n") || "The package names its licence but ships no copy of it.",
  };
}
