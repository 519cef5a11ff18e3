import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/lib/root.mjs";

export const CODE_BLOCK = /^ *```(\w*) ?(.*)\n([^]*?)^ *```$/gm;

/** The text of a page, by its path from the top of the checkout. */
export const readPage = (page: string) => readFileSync(join(ROOT, page), "utf8");

/** A page's fenced blocks. `attribute` is what follows the language, which a rendered page does not show. */
export const codeBlocksOf = (page: string) =>
  [...readPage(page).matchAll(CODE_BLOCK)].map(([, language, attribute, code]) => ({ language, attribute, code }));
