import { writeFile } from "node:fs/promises";
import { basename, dirname, join, sep } from "node:path";
import { causeOf } from "./failures";
import { gatherResults, proposeStudy } from "./propose-study";

const isInside = (path: string, folder: string): boolean => path.startsWith(join(folder, sep));

/** False if something is there already and is not to be replaced. */
export async function saveSpec(path: string, text: string, replace = false): Promise<boolean> {
  try {
    await writeFile(path, text, { flag: replace ? "w" : "wx" });
    return true;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EEXIST") return false;
    const cause = code === "ENOENT" ? "its folder does not exist" : causeOf(error);
    throw new Error(`${basename(path)} cannot be written: ${cause}.`, { cause: error });
  }
}

/** Writes a spec under a free name: beside one file, or beside the folder of many if that is within `home`. */
export async function createStudy(
  given: readonly string[],
  home = dirname(given[0]),
): Promise<{ path: string; text: string }> {
  const results = await gatherResults(given, home);
  const { paths } = results;
  let common = dirname(paths[0]);
  while (common !== dirname(common) && !paths.every((path) => isInside(path, common))) common = dirname(common);
  const folder = paths.length > 1 && isInside(common, home) ? dirname(common) : common;
  const stem = paths.length > 1 ? basename(common) : basename(paths[0]).replace(/(\.\w+)?(\.(gz|bz2|xz))?$/i, "");
  const text = await proposeStudy(results, folder);
  for (let copy = 1; ; copy++) {
    const path = join(folder, `${stem || "results"}${copy > 1 ? `-${copy}` : ""}.study.yaml`);
    if (await saveSpec(path, text)) return { path, text };
  }
}
