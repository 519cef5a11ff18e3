// Opens the example with its simulation running: in desktop VS Code where there is one, or else in code-server.
import crossSpawn from "cross-spawn";
import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { bundle } from "./lib/bundle.mjs";
import { startCodeServer } from "./lib/code-server.mjs";
import { ROOT } from "./lib/root.mjs";

const EXAMPLE = join(ROOT, "examples/logistic");
const OPENER = join(ROOT, "scripts/open-on-start");

/** On Windows `code` is a batch file, which Node cannot start by itself. */
const code = (args, stdio) => crossSpawn.sync("code", args, { stdio });

function simulate() {
  rmSync(join(EXAMPLE, "results/replicates.csv"), { force: true });
  const simulation = spawn(process.execPath, [join(EXAMPLE, "simulate.mjs")], { stdio: "inherit" });
  process.once("exit", () => simulation.kill());
  return simulation;
}

async function startOnDesktop() {
  await bundle();
  const extensions = [ROOT, OPENER].map((folder) => `--extensionDevelopmentPath=${folder}`);
  const { status } = code(["--new-window", ...extensions, EXAMPLE], "inherit");
  if (status !== 0) throw new Error("`code` could not open the example.");
  console.log("Simlens is open in VS Code, and the example's simulation is running. Ctrl-C stops the simulation.");
  await once(simulate(), "exit");
}

async function startInBrowser() {
  const profile = mkdtempSync(join(tmpdir(), "simlens-start-"));
  process.once("exit", () => rmSync(profile, { recursive: true, force: true, maxRetries: 5 }));
  const vsix = join(profile, "simlens.vsix");
  execFileSync(process.execPath, [join(ROOT, "scripts/package.mjs"), vsix], { stdio: ["ignore", "ignore", "inherit"] });
  // A new profile takes up the extensions that are in its folder.
  cpSync(OPENER, join(profile, "extensions/open-on-start"), { recursive: true });

  const password = randomBytes(12).toString("hex");
  const server = await startCodeServer({
    profile,
    vsix,
    args: ["--auth", "password", "--disable-workspace-trust", EXAMPLE],
    env: { PASSWORD: password },
  });
  simulate();
  console.log(`\nSimlens is ready, and the example's simulation is running. Ctrl-C stops both.\n`);
  console.log(`  Address:  ${server.url}\n  Password: ${password}`);
  await server.exited;
  throw new Error(`code-server ended unexpectedly:\n${server.output()}`);
}

// Exiting, unlike dying of the signal, runs the "exit" handlers that end what we started.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

try {
  await (code(["--version"], "ignore").status === 0 ? startOnDesktop() : startInBrowser());
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
