// code-server is VS Code served to a browser. It installs from npm alone, where the desktop editor needs a download.
import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { ROOT } from "./root.mjs";

/** A window that opens on the work and asks nothing of the network. */
const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "json.schemaDownload.enable": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "git.enabled": false,
  "remote.autoForwardPorts": false,
};
const SERVE = ["--bind-addr", "127.0.0.1:0", "--disable-getting-started-override", "--disable-proxy"];

/** Installs code-server in the user's cache unless it is there, and returns its launcher. */
export function installCodeServer() {
  if (process.platform !== "linux" || process.arch !== "x64") {
    throw new Error(
      `code-server can be installed only on Linux x64, and this is ${process.platform} ${process.arch}. ` +
        "Install Visual Studio Code and put its `code` command on the PATH.",
    );
  }
  const userCache = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
  const cache = resolve(process.env.SIMLENS_CACHE || join(userCache, "simlens"));
  const { status } = spawnSync("bash", [join(ROOT, "scripts/install-code-server.sh"), cache], { stdio: "inherit" });
  if (status !== 0) throw new Error(`code-server could not be installed in ${cache}. The cause is printed above.`);
  return join(cache, "code-server");
}

/**
 * Serves VS Code on a free loopback port, with all of its state in the folder `profile`.
 * `args` and `env` are passed to code-server, and must say how it authenticates.
 */
export async function startCodeServer({ profile, vsix, settings, args, env }) {
  const launcher = installCodeServer();
  const userData = join(profile, "user-data");
  const folders = [
    "--config",
    "/dev/null",
    "--user-data-dir",
    userData,
    "--extensions-dir",
    join(profile, "extensions"),
  ];
  const options = { env: { ...process.env, XDG_DATA_HOME: profile, ...env } };
  // Inherited, these would override the port or the password, or hand the command to the VS Code that runs us.
  for (const name of ["PORT", "CODE_SERVER_HOST", "HASHED_PASSWORD", "VSCODE_IPC_HOOK_CLI"]) delete options.env[name];

  mkdirSync(join(userData, "User"), { recursive: true });
  writeFileSync(join(userData, "User/settings.json"), JSON.stringify({ ...QUIET_SETTINGS, ...settings }, null, 2));
  if (vsix) await promisify(execFile)(launcher, [...folders, "--install-extension", vsix], options);

  const server = spawn(launcher, [...folders, ...SERVE, ...args], {
    ...options,
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const exited = once(server, "exit");
  const killGroup = () => killProcessGroup(server.pid);
  // First, so that the caller's own exit handler may delete the profile.
  process.prependOnceListener("exit", killGroup);

  let output = "";
  const url = await new Promise((resolveUrl, reject) => {
    for (const stream of [server.stdout, server.stderr]) {
      stream.on("data", (text) => {
        output += text;
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(output)?.[1];
        if (address) resolveUrl(address);
      });
    }
    exited.then(() => reject(new Error(`code-server ended before it was ready:\n${output}`)), reject);
  });

  return {
    url,
    exited,
    logFolder: join(userData, "logs"),
    output: () => output,
    async stop() {
      process.off("exit", killGroup);
      killGroup();
      await exited;
    },
  };
}

function killProcessGroup(leader) {
  try {
    process.kill(-leader, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
}
