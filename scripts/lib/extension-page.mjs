import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./root.mjs";

/** A paragraph that is one picture from docs/images. */
const PICTURE = /^!\[([^\]]*)\]\(\.\.\/docs\/images\/([^)]+)\)\n\n/gm;

/**
 * The page of the .vsix. VS Code loads its pictures over HTTPS alone, so they are left out unless `imagesUrl` says
 * where docs/images is published.
 */
export function extensionPage(imagesUrl) {
  const page = readFileSync(join(ROOT, "media/extension-page.md"), "utf8");
  if (imagesUrl === undefined) return page.replace(PICTURE, "");
  if (!URL.canParse(imagesUrl) || new URL(imagesUrl).protocol !== "https:") {
    throw new Error(`--images-url must start with https://, or VS Code shows no picture. It is "${imagesUrl}".`);
  }
  const folder = imagesUrl.replace(/\/?$/, "/");
  return page.replace(PICTURE, (_, text, file) => `![${text}](${new URL(file, folder)})\n\n`);
}
