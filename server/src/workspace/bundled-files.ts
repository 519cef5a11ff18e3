// How the program reaches the rest of its build, which lies beside it in `dist` or within a single executable.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compileFunction } from "node:vm";
import { Worker, type WorkerOptions } from "node:worker_threads";

// An older VS Code's Node has neither this function nor this module.
const sea = "getBuiltinModule" in process ? process.getBuiltinModule("node:sea") : undefined;
const executable = sea?.isSea() ? sea : undefined;

/** Where a file of the build lies. Within an executable this only names it, as in a stack trace. */
export function bundledPath(name: string): string {
  return join(import.meta.dirname, name);
}

/** When the sources are run unbundled, there is none. */
export function hasBundledFile(name: string): boolean {
  if (!executable) return existsSync(bundledPath(name));
  try {
    executable.getRawAsset(name);
    return true;
  } catch {
    return false;
  }
}

export function readBundledFile(name: string): Buffer {
  return executable ? Buffer.from(executable.getAsset(name)) : readFileSync(bundledPath(name));
}

/** Runs a CommonJS bundle and returns its exports. An executable's `require` knows only Node's own modules. */
export function loadBundledModule(name: string): unknown {
  const module = { exports: {} };
  const run = compileFunction(readBundledFile(name).toString(), ["module", "require"], { filename: bundledPath(name) });
  run.call(undefined, module, require);
  return module.exports;
}

export function startBundledThread(name: string, options?: WorkerOptions): Worker {
  if (!executable) return new Worker(bundledPath(name), options);
  // Outside a function, the bundle's variables would be globals, which are slower.
  return new Worker(`(function () {${readBundledFile(name).toString()}\n})()`, { ...options, eval: true });
}

/** What to spawn in order to start Simlens again, with these arguments. */
export function simlensCommand(...args: string[]): { program: string; args: string[]; env: NodeJS.ProcessEnv } {
  return {
    program: process.execPath,
    args: executable ? args : [bundledPath("simlens.js"), ...args],
    // Without the variable, VS Code's program would open a window. The launcher removes it again.
    env: process.versions.electron ? { ...process.env, ELECTRON_RUN_AS_NODE: "1" } : process.env,
  };
}
