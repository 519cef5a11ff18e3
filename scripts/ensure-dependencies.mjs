// Installs the locked dependencies when one is missing or outdated, and compiles the WebAssembly that the sources import,
// so that every npm script works on a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildAssembly } from "./lib/assembly.mjs";
import { ROOT } from "./lib/root.mjs";

const readJson = (path) => JSON.parse(readFileSync(join(ROOT, path), "utf8"));
const locked = readJson("package-lock.json").packages;

function isInstalled(name) {
  const manifest = `node_modules/${name}/package.json`;
  return existsSync(join(ROOT, manifest)) && readJson(manifest).version === locked[`node_modules/${name}`]?.version;
}

if (!Object.keys(readJson("package.json").devDependencies).every(isInstalled)) {
  console.error("Installing dependencies");
  // No dependency needs its install script, and our own `prepare` would lead back here.
  const install = "npm install --ignore-scripts --include=dev --no-save --no-audit --no-fund --global=false";
  process.exitCode = spawnSync(install, { cwd: ROOT, shell: true, stdio: ["ignore", 2, 2] }).status ?? 1;
}
if (!process.exitCode) await buildAssembly();
