#!/usr/bin/env node
// Starts `main.ts`, which is bundled beside this file. Compiling it takes as long as checking a small study does, so
// the build keeps the bytecode. Node does that itself only from version 22.
import { Script } from "node:vm";
import { bundledPath, hasBundledFile, readBundledFile } from "../workspace/bundled-files";
import { lacksAddressSpace, restartInLessSpace } from "./address-space";

const PROGRAM = "program.js";
export const BYTECODE = "program.bytecode";

// This has made VS Code's program act as Node. A user's simulation must not inherit it.
delete process.env.ELECTRON_RUN_AS_NODE;

const source = readBundledFile(PROGRAM).toString("latin1");
/**
 * The bytecode's header names the program by its first line, which is its hash. V8 alone would accept the bytecode of
 * any program of the same length.
 */
const bytecodeHeader = Buffer.from(
  `${source.slice(0, source.indexOf("\n"))} ${process.versions.v8} ${process.platform} ${process.arch}\n`,
);
const saved = hasBundledFile(BYTECODE) ? readBundledFile(BYTECODE) : undefined;
const cachedData = saved?.subarray(0, bytecodeHeader.length).equals(bytecodeHeader)
  ? saved.subarray(bytecodeHeader.length)
  : undefined;

const script = new Script(`(function (require, __dirname) {${source}\n})`, {
  filename: bundledPath(PROGRAM),
  cachedData,
});
if (lacksAddressSpace()) restartInLessSpace();
else (script.runInThisContext() as (load: NodeJS.Require, dirname: string) => void)(require, import.meta.dirname);

/** The bytecode of every function that has run so far, which the build saves. */
export function bytecodeSoFar(): Buffer {
  return Buffer.concat([bytecodeHeader, script.createCachedData()]);
}
