// The events and the clock are simulated, so that these tests can tell at which moments a file is looked at.
import { linkSync, renameSync, symlinkSync } from "node:fs";
import { basename } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { wholeLine } from "../../../server/src/protocol/problem";
import { findFiles } from "../../../server/src/workspace/discovery/find-files";
import type { FolderEvents } from "../../../server/src/workspace/watching/folder-watches";
import { treeTopFor } from "../../../server/src/workspace/watching/tree-watches";
import { WatchedFiles } from "../../../server/src/workspace/watching/watched-files";
import { folderWith } from "../../support/folder";

const system = vi.hoisted(() => ({ events: {} as FolderEvents, looks: [] as { path: string; at: number }[] }));
vi.mock("../../../server/src/workspace/watching/folder-watches", () => ({
  folderWatches: (events: FolderEvents) => ((system.events = events), { follow: () => false }),
}));
vi.mock("node:fs", async (original) => {
  const fs = await original<typeof import("node:fs")>();
  const statSync = (path: string, options: object) => {
    system.looks.push({ path, at: performance.now() });
    return fs.statSync(path, options);
  };
  return { ...fs, statSync };
});

async function watching(patterns = ["*.{rds,csv}"]) {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  const folder = folderWith({ "r.rds": "x", "t.csv": "x" });
  const located = patterns.map((value) => ({ value, span: wholeLine(1) }));
  let [isWanted, isListing, sizes] = [true, false, [] as string[]];
  const files = new WatchedFiles((mayOpen) => findFiles(folder.path("a.study.yaml"), located, mayOpen), {
    fileEvents: true,
    waitsForSaves: true,
    bases: () => [],
    isAppendable: ({ name }) => name.endsWith(".csv"),
    isRelevant: () => true,
    onPossibleChange: () => (isWanted = true),
  });
  onTestFinished(() => (files.dispose(), void vi.useRealTimers()));

  /** Lets time pass, and lists the files whenever that is asked for, unless the study is busy. */
  const pass = async (ms: number, isBusy = false) => {
    for (let left = ms; left > 0; left -= 10) {
      if (isWanted && !isListing && !isBusy) {
        [isWanted, isListing] = [false, true];
        void files.list(new AbortController().signal).then((listing) => {
          sizes = listing.files.map(({ name, size }) => `${name} ${size}`);
          isListing = false;
        });
      }
      for (let turn = 0; turn < 7; turn++) await nextTurn();
      vi.advanceTimersByTime(10);
    }
  };
  const announce = (name: string, appeared: boolean) => system.events.onPathEvent(folder.path(name), appeared);
  const savedAt: number[] = [];
  const replace = (name: string, size: number) => {
    folder.write("saving", "x".repeat(size));
    renameSync(folder.path("saving"), folder.path(name));
    savedAt.push(performance.now());
    for (const own of ["saving", "saving", name]) announce(own, true);
  };
  const append = (name: string) => (folder.append(name, "x"), announce(name, false));
  const looksAt = (name: string) => system.looks.filter(({ path }) => basename(path) === name).map(({ at }) => at);
  await pass(10);
  system.looks = [];
  return { ...folder, pass, announce, replace, append, savedAt, looksAt, sizes: () => sizes };
}

test.each([
  ["r.rds", 20],
  ["t.csv", 20],
  ["new.rds", 20],
  ["r.rds", 90],
])("%s, replaced every %i ms, is looked at only just after a save, and is not starved", async (name, gap) => {
  const { pass, replace, savedAt, looksAt, sizes } = await watching();
  for (let size = 1; size <= 200; size++) {
    replace(name, size);
    await pass(gap);
  }
  expect(looksAt(name).length).toBeGreaterThanOrEqual((200 * gap) / 2000);
  expect(looksAt(name).filter((at) => !savedAt.includes(at))).toEqual([]);
  await pass(300);
  expect(sizes()).toContain(`${name} 200`);
});

test("a file that is saved now and then is looked at once for each save, and not by the poll", async () => {
  const { pass, replace, savedAt, looksAt } = await watching();
  for (let size = 1; size <= 3; size++) {
    replace("r.rds", size);
    await pass(2500);
  }
  expect(looksAt("r.rds").map((at, i) => at - savedAt[i])).toEqual([110, 110, 110]);
  expect(looksAt("t.csv").length).toBeGreaterThan(5);
});

test("a study that is busy until the next save is near waits for that save, or until it is clearly not coming", async () => {
  const { pass, replace, savedAt, looksAt, sizes } = await watching();
  replace("r.rds", 1);
  await pass(1000);
  for (const size of [2, 3, 4]) {
    replace("r.rds", size);
    await pass(900, size !== 3);
    await pass(100);
  }
  expect(looksAt("r.rds").map((at) => Math.floor((at - savedAt[0]) / 100))).toEqual([1, 21]);
  await pass(1100);
  expect(sizes()).toContain("r.rds 4");
});

test("an append to text is seen at once, and a write to a binary file when it has settled", async () => {
  const { pass, append, sizes } = await watching();
  append("r.rds");
  append("t.csv");
  await pass(10);
  expect(sizes()).toEqual(["r.rds 1", "t.csv 2"]);
  await pass(120);
  expect(sizes()).toEqual(["r.rds 2", "t.csv 2"]);
});

test.each(["new.csv", "r.rds"])("%s is seen though it is written to without a pause", async (name) => {
  const { pass, announce, append, sizes } = await watching();
  announce(name, true);
  for (let writes = 0; writes < 60; writes++) {
    append(name);
    await pass(20);
  }
  expect(sizes()).toContainEqual(expect.stringMatching(`${name} \\d\\d`));
});

test("after events have been lost, a file that was saved lately is looked at again", async () => {
  const { pass, replace, write, sizes } = await watching();
  replace("r.rds", 2);
  await pass(200);
  write("r.rds", "xxx");
  system.events.onLost();
  await pass(10);
  expect(sizes()).toContain("r.rds 3");
});

test.skipIf(process.platform === "win32").each([symlinkSync, linkSync])(
  "a file that is left alone counts once, whatever leads to it (%#)",
  async (link) => {
    const { path, pass, replace, sizes } = await watching(["r.rds", "*.rds"]);
    replace("r.rds", 2);
    await pass(200);
    link(path("r.rds"), path("latest.rds"));
    await pass(2000);
    expect(sizes()).toEqual(["r.rds 2"]);
  },
);

test("an event finds a file whose pattern spells it in another case", async () => {
  const { pass, write, announce, sizes } = await watching();
  write("t.csv", "xx");
  announce("T.CSV", false);
  await pass(10);
  expect(sizes()).toContain("t.csv 2");
});

test.skipIf(process.platform === "win32").each([
  ["/home/me/sim/spec/out/n50", "/home/me/sim/spec"],
  ["/home/me/sim/out", "/home/me/sim"],
  ["/home/me/Desktop/sim/out", "/home/me/Desktop"],
  ["/scratch", undefined],
])("the events of %s come from %s", (folder, top) => {
  expect(treeTopFor(folder, ["/home/me/sim/spec"], "/home/me")).toBe(top);
});
