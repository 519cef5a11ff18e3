import { renameSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import { parseSpec } from "../../../server/src/spec/parse";
import { runToEnd } from "../../../server/src/task/task";
import { findFiles } from "../../../server/src/workspace/discovery/find-files";
import { contentOf, FileReplacedError } from "../../../server/src/workspace/loading/open-file";
import { ResultLoader } from "../../../server/src/workspace/loading/result-loader";
import { scanFile } from "../../../server/src/workspace/preview/scan-file";
import { folderWith } from "../../support/folder";
import { csv, spec, SPEC } from "../../support/study";

const disk = vi.hoisted(() => ({ opened: 0, closed: 0, beforeOpening: () => {} }));
vi.mock("node:fs", async (original) => {
  const fs = await original<typeof import("node:fs")>();
  const openSync = (path: string, flags: string) => {
    disk.beforeOpening();
    const descriptor = fs.openSync(path, flags);
    disk.opened++;
    return descriptor;
  };
  return { ...fs, openSync, closeSync: (descriptor: number) => (disk.closed++, fs.closeSync(descriptor)) };
});

function loading(content: string | Buffer) {
  Object.assign(disk, { opened: 0, closed: 0, beforeOpening: () => {} });
  const folder = folderWith({ "out/r.csv": content });
  const study = parseSpec(spec(), SPEC).study!;
  const loader = new ResultLoader(study, { live: true });
  const load = async (options = {}) => {
    await loader.sync(runToEnd(findFiles(folder.path(SPEC), study.results)).files, options);
    const { cells, problems } = loader.dataset();
    return { estimates: cells[0]?.values.get("estimate") ?? [], messages: problems.map(({ message }) => message) };
  };
  const replace = (content: string) => {
    folder.write("new", content);
    renameSync(folder.path("new"), folder.path("out/r.csv"));
  };
  return { ...folder, load, replace };
}

/** A table that is too large to be copied at one opening, with the same estimate in every row. */
const large = (estimate: number) =>
  `rep,b,note\n${Array.from({ length: 20_000 }, (_, i) => `${i},${estimate},${"x".repeat(1000)}\n`).join("")}`;

test.each([
  ["text", () => csv(400_000)],
  ["compressed text", () => gzipSync(csv(400_000), { level: 1 })],
  ["large text", () => large(1)],
])("%s is closed whenever its reading pauses", async (_, content) => {
  const { load } = loading(content());
  const stillOpen = new Set<number>();
  await load({ onProgress: () => stillOpen.add(disk.opened - disk.closed) });
  expect(disk.opened).toBeGreaterThan(0);
  expect([...stillOpen]).toEqual([0]);
});

test("a file is opened once for a reading, and once for an append", async () => {
  const { load, append } = loading(csv(100_000));
  await load();
  append("out/r.csv", "0,0.5\n");
  expect((await load()).estimates).toHaveLength(100_001);
  expect(disk.opened).toBe(2);
});

test("a preview has closed the file by its first row", async () => {
  const { path } = loading(csv(10));
  const seen: number[][] = [];
  await scanFile(path("out/r.csv"), { expected: [] }, () => seen.push([disk.opened, disk.closed]) < 1);
  expect(seen).toEqual([[1, 1]]);
});

test("a large file that is replaced again and again gives the rows of one version", async () => {
  const { load, replace } = loading(large(1));
  let version = 1;
  disk.beforeOpening = () => disk.opened >= 10 && replace(large(++version));
  const { estimates, messages } = await load();
  expect(messages).toEqual([]);
  expect(estimates).toHaveLength(20_000);
  expect([...new Set(estimates)]).toEqual([3]);
});

test("a file that is opened again may have grown, but not have been rewritten or deleted", () => {
  const { path, append, write, remove } = loading("first");
  const { read } = contentOf(path("out/r.csv"), { maxCopiedBytes: 0 });
  append("out/r.csv", " and more");
  expect(read(0, 100).toString()).toBe("first");
  write("out/r.csv", "another");
  expect(() => read(0, 100)).toThrow(FileReplacedError);
  remove("out/r.csv");
  expect(() => read(0, 100)).toThrow(FileReplacedError);
});

test("a lock is waited out, and one that lasts is explained until it ends", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const { load, append } = loading("rep,b\n1,0.5\n");
  let refusals = 3;
  disk.beforeOpening = () => {
    vi.setSystemTime(Date.now() + 1000);
    if (refusals-- > 0) throw Object.assign(new Error("EBUSY: resource busy"), { code: "EBUSY", syscall: "open" });
  };
  expect(await load()).toMatchObject({ estimates: { length: 1 }, messages: [] });

  append("out/r.csv", "2,0.7\n");
  refusals = Infinity;
  expect((await load()).messages).toEqual([
    expect.stringMatching(/^Cannot read out\/r.csv: another program has locked/),
  ]);
  refusals = 0;
  expect(await load()).toMatchObject({ estimates: { length: 2 }, messages: [] });
});
