// Node reserves 10 GB of address space for each WebAssembly program, unless it is started with an option. A cluster may
// allow less, by `ulimit -v` or Grid Engine's `h_vmem`.
import { readFileSync } from "node:fs";
import { simlensCommand } from "../workspace/bundled-files";
import { STOP_SIGNALS } from "./output/terminal";

const OPTION = "--disable-wasm-trap-handler";
/** Enough for the programs of both threads, with room to spare. */
const ENOUGH_BYTES = 100e9;

function addressSpaceLimit(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

export function lacksAddressSpace(): boolean {
  return (
    process.platform === "linux" && !process.env.NODE_OPTIONS?.includes(OPTION) && addressSpaceLimit() < ENOUGH_BYTES
  );
}

/** Runs the same command in a process that has the option, and ends as that does. */
export function restartInLessSpace(): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would slow every command's start
  const { spawn } = require("node:child_process") as typeof import("node:child_process");
  const { program, args, env } = simlensCommand(...process.argv.slice(2));
  const NODE_OPTIONS = `${env.NODE_OPTIONS ?? ""} ${OPTION}`.trim();
  const child = spawn(program, args, { stdio: "inherit", env: { ...env, NODE_OPTIONS } });
  for (const signal of STOP_SIGNALS) {
    // A terminal sends Ctrl-C to both processes, and a second one would mean "stop at once".
    process.on(signal, () => (signal === "SIGINT" && process.stderr.isTTY) || child.kill(signal));
  }
  child.on("exit", (code, signal) => {
    if (!signal) process.exit(code);
    process.removeAllListeners(signal).kill(process.pid, signal);
  });
}
