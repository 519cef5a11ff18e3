// Node's single-executable support: a copy of Node's program, with the build of the command line injected.
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inject } from "postject";
import { bundle, keepBytecode } from "./bundle.mjs";
import { NOTICES_FILE, SECTION_BREAK } from "./notices.mjs";

/** Node's program holds this text, which postject marks to say that there is something to run. */
const FUSE = "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2";
/** Where Node's archives, installers and Linux packages keep its licence, from the folder of the program. */
const LICENCE_PATHS = ["LICENSE", "../LICENSE", "../share/doc/nodejs/LICENSE", "../share/doc/nodejs/copyright"];
/** The rest of a build is the command line's. */
const FOR_EDITOR = ["extension.js", "webview"];
const ADVICE = `Unpack Node ${process.version} from nodejs.org, and give its program as --node.`;

/** The platform that a program is for, by its first bytes. */
export function platformOf(node) {
  const start = readFileSync(node).toString("latin1", 0, 4);
  if (start.startsWith("MZ")) return "win32";
  return start === "\xcf\xfa\xed\xfe" || start === "\xca\xfe\xba\xbe" ? "darwin" : "linux";
}

function checkNode(node) {
  const needsLibraries = Object.entries(process.config.variables).some(
    ([name, value]) => name.startsWith("node_shared") && value === true,
  );
  if (node === process.execPath && needsLibraries) {
    throw new Error(`${node} needs shared libraries that another machine may not have. ${ADVICE}`);
  }
  // Only the version of Node that prepares the files can read them.
  const program = readFileSync(node);
  if (!program.includes(`${FUSE}:0`) || !program.includes(`${process.version}\0`)) {
    throw new Error(`${node} is not the program of Node ${process.version} with single-executable support. ${ADVICE}`);
  }
  if (platformOf(node) === "darwin" && process.platform !== "darwin") {
    throw new Error(`${node} is for macOS, and only macOS can sign the executable. Build it there.`);
  }
}

function licenceOf(node) {
  // The two programs are of one version, and so have one licence.
  const licence = [node, process.execPath]
    .flatMap((program) => LICENCE_PATHS.map((path) => join(dirname(realpathSync(program)), path)))
    .filter((path) => existsSync(path))
    .map((path) => readFileSync(path, "utf8"))
    .find((text) => text.startsWith("Node.js is licensed"));
  if (!licence) throw new Error(`The executable must carry Node's licence, which is not beside ${node}. ${ADVICE}`);
  return licence;
}

/** Builds the executable from Node's program `node`, within the empty folder `stage`, and returns its path. */
export async function buildExecutable(node, stage) {
  checkNode(node);
  const licence = licenceOf(node);
  const dist = join(stage, "dist");
  await bundle(dist);
  keepBytecode(dist);
  writeFileSync(join(dist, NOTICES_FILE), `${SECTION_BREAK}Node.js ${process.version}\n\n${licence}`, { flag: "a" });

  const [config, blob, executable] = ["config.json", "blob", "executable"].map((name) => join(stage, name));
  const files = readdirSync(dist).filter((file) => !FOR_EDITOR.includes(file));
  // The paths are relative, since the executable keeps that of its script.
  const assets = Object.fromEntries(files.map((file) => [file, file]));
  writeFileSync(
    config,
    JSON.stringify({ main: "simlens.js", assets, output: blob, disableExperimentalSEAWarning: true }),
  );
  execFileSync(process.execPath, ["--experimental-sea-config", config], { cwd: dist, stdio: "pipe" });

  writeFileSync(executable, readFileSync(node));
  chmodSync(executable, 0o755);
  // macOS kills a program whose signature no longer fits. Windows runs it as if it had none.
  const isForMac = platformOf(node) === "darwin";
  if (isForMac) execFileSync("codesign", ["--remove-signature", executable]);
  await inject(executable, "NODE_SEA_BLOB", readFileSync(blob), { sentinelFuse: FUSE, machoSegmentName: "NODE_SEA" });
  if (isForMac) execFileSync("codesign", ["--sign", "-", executable]);
  return executable;
}
