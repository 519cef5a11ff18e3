import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { wholeLine } from "../../../server/src/protocol/problem";
import { findFiles } from "../../../server/src/workspace/discovery/find-files";
import { WatchedFiles } from "../../../server/src/workspace/watching/watched-files";
import { folderWith } from "../../support/folder";

// With the clock stopped there is no poll, so whatever is seen came from an event.
beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] }));
afterEach(() => void vi.useRealTimers());

async function watching(fileEvents: boolean) {
  const folder = folderWith({ "out/1.csv": "a" });
  const find = vi.fn(() => findFiles(folder.path("a.study.yaml"), [{ value: "out/*.csv", span: wholeLine(1) }]));
  let [hints, wake] = [0, () => {}];
  const files = new WatchedFiles(find, {
    fileEvents,
    bases: () => [folder.root],
    isRelevant: () => true,
    onPossibleChange: () => (hints++, wake()),
  });
  onTestFinished(() => files.dispose());

  const sizes = async () => (await files.list(new AbortController().signal)).files.map(({ size }) => size);
  const reaches = async (...expected: number[]) => {
    for (;;) {
      const seen = hints;
      const now = await sizes();
      if (hints > seen) continue;
      if (now.join() === expected.join()) return;
      await new Promise<void>((resolve) => (wake = resolve));
    }
  };
  await reaches(1);
  find.mockClear();
  return { ...folder, find, sizes, reaches };
}

test("an append is seen without another search", async () => {
  const { append, reaches, find } = await watching(true);
  append("out/1.csv", "b");
  await reaches(2);
  expect(find).not.toHaveBeenCalled();
});

test("events go on after the folder is replaced", async () => {
  const { remove, write, append, reaches, sizes } = await watching(true);
  remove("out");
  write("out/2.csv", "abc");
  await reaches(3);
  append("out/2.csv", "d");
  await reaches(4);
  expect(await sizes()).toEqual([4]);
});

test("without events, the poll sees a change", async () => {
  const { append, sizes } = await watching(false);
  append("out/1.csv", "b");
  expect(await sizes()).toEqual([1]);
  vi.runOnlyPendingTimers();
  expect(await sizes()).toEqual([2]);
});
