import { execSync } from "node:child_process";
import { once } from "node:events";
import fs, { closeSync, constants, mkdirSync, openSync, renameSync, writeSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { mock } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { LiveStudy } from "../../server/src/workspace/live-study";
import { folderWatches } from "../../server/src/workspace/watching/folder-watches";
import { editorOn, readyAt, until } from "../support/editor";
import { folderWith } from "../support/folder";
import { simlens, start } from "../support/program";
import { csv, rows, spec, SPEC } from "../support/study";

/** With libuv's UV_FS_O_EXLOCK, no other program can open the file. */
const lock = (path: string) => openSync(path, constants.O_WRONLY | constants.O_APPEND | 0x10000000);

// The saves are made on the study's own thread, so one fails only if the file is left open while other work runs. From
// another process, a busy machine could stop the reader with the file open, and the test would fail by chance.
// test/unit/workspace/settling-files.test.ts tests the moments at which the file is opened.
test.each([
  ["text", (text: string) => Buffer.from(text)],
  ["compressed", (text: string) => gzipSync(text, { level: 1 })],
])("a %s file can be replaced 200 times while it is followed", async (_, encode) => {
  const { path, write } = folderWith({ "out/r": encode(csv(1)) });
  const seen = new Set<number | undefined>();
  const study = new LiveStudy(path(SPEC), {
    fileEvents: true,
    startProgress: () => ({ report: () => {}, end: () => {} }),
    onChange: ({ analysis }) => seen.add(analysis?.results[0]?.runs),
  });
  onTestFinished(() => study.dispose());
  study.setSpec(spec({ results: "out/*" }));
  await until(() => expect(seen).toContain(1));

  const save = (content: Buffer) => {
    write("out/r.tmp", content);
    renameSync(path("out/r.tmp"), path("out/r"));
  };
  const large = encode(csv(100_000));
  // The saves go on until one has been read in the midst of them.
  for (let saves = 0; saves < 200 || !seen.has(100_000); saves++) {
    save(large);
    await sleep(10);
  }
  save(encode(csv(7)));
  await until(() => expect(seen).toContain(7));
});

test.each([
  ["beside the spec", SPEC, "sim/out/*.csv"],
  ["outside the spec's folder", `specs/${SPEC}`, "../sim/out/*.csv"],
])("a results folder %s can be made again, and its parent renamed", async (_, name, results) => {
  const editor = await editorOn({ [name]: spec({ results }), "sim/out/1.csv": csv(10) });
  await editor.sees(readyAt(10), name);
  // A search has the folder open for a moment, which is not the lasting hold that is tested here.
  await until(() => editor.remove("sim/out"));
  await editor.sees({ state: "empty" }, name);
  mkdirSync(editor.path("sim/out"));
  editor.write("sim/out/1.csv", csv(20));
  await editor.sees(readyAt(20), name);

  await until(() => renameSync(editor.path("sim"), editor.path("old")));
  editor.write("sim/out/1.csv", csv(30));
  await editor.sees(readyAt(30), name);
});

/** Follows some folders with no poll, and records what is watched and heard. */
function listening(folders: string[], base: string) {
  const watch = mock.method(fs, "watch");
  syncBuiltinESMExports();
  const heard: string[] = [];
  const watches = folderWatches({ onPathEvent: (path) => heard.push(path), onLost: () => {} });
  watches.follow(folders, [base]);
  onTestFinished(() => (watches.follow([], []), watch.mock.restore()));
  // A search follows each new watch. Wine reports on a folder only once it has been listed.
  for (const folder of folders) fs.readdirSync(folder);
  return { heard, watched: () => watch.mock.calls.map((call) => call.arguments[0]) };
}

test("only the workspace is held open, and a folder in it can be made again at once", () => {
  const { root, path, remove } = folderWith({ "study/out/1.csv": "" });
  const workspace = listening([root], root);
  const study = listening([path("study/out")], path("study"));
  expect([workspace.watched().length, study.watched().length]).toEqual([1, 0]);
  remove("study");
  mkdirSync(path("study"));
});

test("a short name is watched by its real path, and its events are spelt as it was asked for", async () => {
  const { root, path, append } = folderWith({ "First Name/out/1.csv": "" });
  const [short] = /\S+~\S+(?= +First Name)/.exec(execSync("dir /x", { cwd: root }).toString())!;
  const { heard, watched } = listening([join(root, short, "OUT")], join(root, short));
  expect(watched()).toEqual([fs.realpathSync.native(path("First Name"))]);
  append("First Name/out/1.csv", "a");
  await until(() => expect(heard).toContain(join(root, short, "OUT", "1.csv")));
});

test("a locked file is explained, and read once it is free", async () => {
  const editor = await editorOn({ [SPEC]: spec(), "out/1.csv": csv(10) });
  await editor.sees(readyAt(10));
  const locked = await until(() => lock(editor.path("out/1.csv")));
  writeSync(locked, rows(5, 11));
  const [{ code, stdout, stderr }] = await Promise.all([
    simlens(["check", editor.path(SPEC)]),
    editor.sees({ state: "stale" }),
  ]).finally(() => closeSync(locked));
  expect(stdout + stderr).toContain("Cannot read out/1.csv: another program has locked it.");
  expect(code).toBe(2);
  await editor.sees(readyAt(15));
});

test("watch follows appends and new files until the target is met", async () => {
  const { root, append, write } = folderWith({ [SPEC]: spec({ results: "out\\*.csv" }), "out/1.csv": csv(20) });
  const child = start(["watch", SPEC, "--until-met"], root);
  const closed = once(child, "close");
  onTestFinished(async () => void (child.kill(), await closed));
  let output = "";
  child.stdout.on("data", (data) => (output += data));
  await until(() => expect(output).not.toBe(""));
  append("out/1.csv", rows(100, 21));
  await until(() => expect(output).toContain("1 short"));
  write("out/2.CSV", csv(1000, 121));
  expect(await closed).toEqual([0, null]);
});
