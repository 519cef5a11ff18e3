// Makes the .vsix, by default in the checkout, from a build of its own.
//
//   package.mjs [--images-url ADDRESS OF THE FOLDER docs/images] [OUTPUT]
import { createVSIX, listFiles, PackageManager } from "@vscode/vsce";
import { cpSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { bundle } from "./lib/bundle.mjs";
import { extensionPage } from "./lib/extension-page.mjs";
import { ROOT } from "./lib/root.mjs";
import { withStage } from "./lib/stage.mjs";

const MAX_BYTES = 5_000_000;

await withStage(async (stage) => {
  const { values, positionals } = parseArgs({ options: { "images-url": { type: "string" } }, allowPositionals: true });
  const { name, version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const packagePath = resolve(positionals[0] ?? join(ROOT, `${name}-${version}.vsix`));

  const listed = await listFiles({ cwd: ROOT, packageManager: PackageManager.None });
  for (const file of [".vscodeignore", ...listed.filter((file) => !file.startsWith("dist/"))]) {
    cpSync(join(ROOT, file), join(stage, file));
  }
  writeFileSync(join(stage, "README.md"), extensionPage(values["images-url"]));
  await bundle(join(stage, "dist"));
  // With no repository to resolve them against, vsce refuses any relative link in the page or the changelog.
  await createVSIX({ cwd: stage, packagePath, dependencies: false, allowMissingRepository: true });

  const { size } = statSync(packagePath);
  if (size > MAX_BYTES) throw new Error(`${packagePath} has ${size} bytes, over the limit of ${MAX_BYTES}.`);
});
