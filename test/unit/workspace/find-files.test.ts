import { execFileSync } from "node:child_process";
import { chmodSync, linkSync, symlinkSync } from "node:fs";
import { relative } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { wholeLine } from "../../../server/src/protocol/problem";
import { runToEnd } from "../../../server/src/task/task";
import { findFiles } from "../../../server/src/workspace/discovery/find-files";
import { folderWith } from "../../support/folder";

vi.mock("../../../server/src/protocol/limits", () => ({ LIMITS: { filesMatched: 20 } }));

/** The spec's own folder has every special character, none of which may be taken for glob syntax. */
const HOME = "my [1] {a,b} (x)";

function studyWith(...names: string[]) {
  const folder = folderWith(Object.fromEntries([...names, "a.study.yaml"].map((name) => [`${HOME}/${name}`, "x"])));
  const path = (name: string) => folder.path(`${HOME}/${name}`);
  const find = (...patterns: string[]) =>
    runToEnd(
      findFiles(
        path("a.study.yaml"),
        patterns.map((value, i) => ({ value, span: wholeLine(i + 1) })),
      ),
    );
  return { path, find, names: (...patterns: string[]) => find(...patterns).files.map(({ name }) => name) };
}

test.each([
  ["*.csv", ["a.csv", "B.csv"], ["a.txt", "acsv", "d/a.csv"]],
  ["job-?.csv", ["job-1.csv"], ["job-10.csv"]],
  ["job-[0-9]*.csv", ["job-2.csv", "job-009.csv", "job-10.csv"], ["job-x.csv"]],
  ["[!a].csv", ["b.csv"], ["a.csv"]],
  ["{b,a}.{csv,tsv}", ["a.tsv", "b.csv"], ["c.csv"]],
  ["{a/x,b/y}.csv", ["a/x.csv", "b/y.csv"], ["a/y.csv"]],
  ["**/r.csv", ["a/b/r.csv", "r.csv"], [".git/r.csv", "a/s.csv"]],
  ["out/**", ["out/2/r.csv", "out/10/r.csv"], ["r.csv"]],
  ["out\\*.csv", ["out/a.csv"], []],
  ["./out//../out/*.csv", ["out/a.csv"], []],
  ["../*.csv", ["../a.csv"], ["b.csv"]],
  ["run [12]/*.csv", ["run [12]/a.csv"], ["run 1/a.csv"]],
  ["{a,b}/r (1)+n=5;[x]-*.csv", ["{a,b}/r (1)+n=5;[x]-1.csv"], ["a/r (1)+n=5;[x]-1.csv"]],
  ["[z-a]{*.csv", ["[z-a]{1.csv"], []],
  ["*", ["r.csv"], [".r.csv", "r.csv~", "~$r.csv", "#r.csv#", "r.csv.tmp", "b.study.yml", "d/r.csv"]],
  ["*", ["r.csv"], ["desktop.ini", "Thumbs.db"]],
  ["*.tmp", ["r.tmp"], []],
  [".r*", [".r.csv"], []],
  ["nowhere/*.csv", [], ["nowhere"]],
])("%s", (pattern, matched, others) => {
  const study = studyWith(...others, ...matched.toReversed());
  expect(study.names(pattern)).toEqual(matched);
  expect(study.find(pattern).problems).toEqual([]);
});

test.each([
  ["n{n}/rho={rho}_*.csv", "n50/rho=0.5_job_1.csv", { n: "50", rho: "0.5" }],
  ["*_{n}.csv", "a_b_50.csv", { n: "50" }],
  ["{m}/{m}_{job}.csv", "cox_ph/cox_ph_3.csv", { m: "cox_ph", job: "3" }],
  ["{n}-{n}1.csv", "5-51.csv", { n: "5" }],
  ["{x,n{n}}.csv", "n5.csv", { n: "5" }],
])("%s captures from %s", (pattern, name, captures) => {
  const { files } = studyWith(name, "5-61.csv").find(pattern);
  expect(files.map((file) => Object.fromEntries(file.captures))).toEqual([captures]);
});

test("an absolute pattern gives names relative to the spec", () => {
  const [study, other] = [studyWith(), folderWith({ "r.csv": "abc" })];
  const path = other.path("r.csv");
  expect(study.find(other.path("*.csv")).files).toMatchObject([
    { path, name: relative(study.path("."), path).replaceAll("\\", "/"), size: 3 },
  ]);
});

test("patterns keep their order, and a file that two match counts once", () => {
  expect(studyWith("a.csv", "pilot.csv").names("pilot.csv", "*.csv")).toEqual(["pilot.csv", "a.csv"]);
});

test("only the folders that a pattern can reach are entered", () => {
  const study = studyWith("out/n1/r.csv", "out/logs/deep/x", "other/x");
  expect([...study.find("out/n*/*.csv").folders]).toEqual([study.path("out"), study.path("out/n1")]);
});

test("too many files, folders or choices are a limit", () => {
  const study = studyWith(...Array.from({ length: 41 }, (_, i) => `${i}/r.csv`));
  expect(study.find("{?,1?}/*.csv").problems).toEqual([]);
  for (const [pattern, mention] of [
    ["*/*.csv", "20 files"],
    ["*/*.txt", "40 folders"],
    ["{a,b}".repeat(30), "choices"],
  ]) {
    expect(study.find(pattern).problems).toMatchObject([{ code: "limit", message: expect.stringContaining(mention) }]);
  }
});

/** Permissions do not bind root, as whom containers run tests. */
function withoutRoot<T>(action: () => T) {
  const user = process.geteuid!();
  process.seteuid!(user || 65534);
  try {
    return action();
  } finally {
    process.seteuid!(user);
  }
}

describe.skipIf(process.platform === "win32")("on POSIX", () => {
  test("links are followed without loops, and a file counts once, by its own name", () => {
    const study = studyWith("out/run/r.csv", "elsewhere/s.csv");
    symlinkSync("run", study.path("out/latest"));
    symlinkSync("..", study.path("out/run/up"));
    symlinkSync("r.csv", study.path("out/run/copy.csv"));
    symlinkSync("loop.csv", study.path("out/loop.csv"));
    symlinkSync("../elsewhere", study.path("out/far"));
    linkSync(study.path("elsewhere/s.csv"), study.path("elsewhere/t.csv"));
    expect(study.names("out/**/*.csv")).toEqual(["out/far/s.csv", "out/run/r.csv"]);
  });

  test("a pipe is passed over, and refused when it is named", () => {
    const study = studyWith("a.csv");
    execFileSync("mkfifo", [study.path("pipe.csv")]);
    expect(study.names("*.csv")).toEqual(["a.csv"]);
    expect(study.find("pipe.csv").problems).toMatchObject([{ message: "pipe.csv is not a regular file." }]);
  });

  test("an unreadable folder is an error at its pattern", () => {
    const study = studyWith("a.csv", "out/1/r.csv", "out/2/r.csv");
    chmodSync(study.path("out/2"), 0);
    chmodSync(study.path(".."), 0o755);
    const { problems } = withoutRoot(() => study.find("a.csv", "out/*/*.csv"));
    chmodSync(study.path("out/2"), 0o700);
    expect(problems).toMatchObject([
      { code: "unreadable-file", message: "Cannot read out/2: permission is denied.", span: wholeLine(2) },
    ]);
  });
});
