import { dirname, resolve } from "node:path";
import { proposeStudy } from "../../workspace/new-study/propose-study";
import { saveFile } from "../../workspace/output/save-file";
import { printable } from "../output/terminal";
import { pathsOf } from "../path-arguments";

export interface InitOptions {
  output?: string;
  force?: boolean;
  object?: string;
}

export async function init(paths: string[], { output, force, object }: InitOptions): Promise<void> {
  // Even --force must not let a slip of the hand replace results.
  if (force && output !== undefined && !/\.ya?ml$/i.test(output))
    throw new Error(`--force replaces only a .yaml or .yml file, not ${output}.`);
  const home = process.cwd();
  const folder = output === undefined ? home : dirname(resolve(output));
  const given = paths.flatMap(pathsOf);
  const { text, summary } = await proposeStudy(given, { home, folderFor: () => folder, object });

  if (output === undefined) process.stdout.write(text);
  else if (!(await saveFile(resolve(output), text, force)))
    throw new Error(`${output} exists already. Choose another name, or add --force to replace it.`);
  // Standard output is the spec alone, so that it can be sent to a file.
  process.stderr.write(`${summary}\n`);
  if (output !== undefined)
    process.stderr.write(`Wrote ${printable(output)}. Look over its comments, then run simlens check on it.\n`);
}
