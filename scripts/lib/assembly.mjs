// Compiles the inner loops in server/assembly to WebAssembly. Each becomes a module that exports its bytes.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { replaceFile } from "./replace-file.mjs";
import { ROOT } from "./root.mjs";

const FOLDER = join(ROOT, "server/assembly");
const PROGRAMS = ["blocks", "rows"];
const OPTIONS = ["--optimizeLevel", "3", "--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="];

/** Loading the compiler takes longer than the rest of a build, so a module says what it was made from. */
function hashOfInputs() {
  const sources = readdirSync(FOLDER).filter((name) => name.endsWith(".ts"));
  const paths = [...sources.map((name) => join(FOLDER, name)), join(ROOT, "package-lock.json"), import.meta.filename];
  return paths.reduce((hash, path) => hash.update(readFileSync(path)), createHash("sha256")).digest("hex");
}

async function compile(name) {
  const { default: asc } = await import("assemblyscript/asc");
  let bytes;
  const { error, stderr } = await asc.main([`${name}.ts`, "--baseDir", FOLDER, "--outFile", "out.wasm", ...OPTIONS], {
    writeFile: (_, content) => void (bytes = content),
  });
  if (error) throw new Error(stderr.toString(), { cause: error });
  return Buffer.from(bytes);
}

export async function buildAssembly() {
  const heading = `// ${hashOfInputs()}\n`;
  for (const name of PROGRAMS) {
    const path = join(FOLDER, "built", `${name}.wasm.mjs`);
    if (existsSync(path) && readFileSync(path, "utf8").startsWith(heading)) continue;
    const base64 = (await compile(name)).toString("base64");
    replaceFile(path, `${heading}export default Buffer.from("${base64}", "base64");\n`);
  }
}
