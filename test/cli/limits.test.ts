import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { csv, random } from "../support/analysis";
import { until } from "../support/editor";
import { folderWith } from "../support/folder";
import { ALL_PAIRS, METHOD_COLUMNS, methodRows } from "../support/large-studies";
import { PROGRAM, simlens } from "../support/program";
import { SPEC } from "../support/study";

/** A guard against work that never ends, and not a measure of speed. */
const KILL_AFTER_MS = 150_000;
const GUARDED = { timeout: KILL_AFTER_MS + 30_000 };

const studyOf = (spec: string, rows: string) => folderWith({ [SPEC]: `results: r.csv\n${spec}`, "r.csv": rows });

async function outcomeOf(program: string, args: string[], cwd: string) {
  const child = spawn(program, args, { cwd, timeout: KILL_AFTER_MS, killSignal: "SIGKILL" });
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { stdout, stderr, code };
}

const capped = (heapMiB: number, args: string[], cwd: string) =>
  outcomeOf(process.execPath, [`--max-old-space-size=${heapMiB}`, PROGRAM, ...args], cwd);

async function checked(heapMiB: number, spec: string, rows: string) {
  const { stdout, stderr, code } = await capped(heapMiB, ["check", SPEC, "--format", "json"], studyOf(spec, rows).root);
  expect(stderr).toBe("");
  return { code, ...JSON.parse(stdout) };
}

describe("under a cap on memory and time", GUARDED, () => {
  test("all pairs of 2,500 methods are refused", async () => {
    const message = expect.stringMatching(/3,123,750 results, and the limit is 1,600,000\..*"pairs: reference"/);
    expect(await checked(128, METHOD_COLUMNS + ALL_PAIRS, methodRows(2500, 5))).toMatchObject({
      code: 2,
      results: [],
      problems: [{ code: "limit", severity: "error", line: 4, message }],
    });
  });

  test("all pairs of 300 methods keep no samples", async () => {
    const { results } = await checked(224, METHOD_COLUMNS + ALL_PAIRS, methodRows(300, 3));
    expect(results).toHaveLength((300 * 299) / 2);
  });

  test("80,000 methods, which each fail on or lack other data sets, are answered", async () => {
    const { uniform } = random(2);
    // Replicates 2 to 9 are lacked by some methods and failed by others. Only 1 and 10 are left.
    const rows = csv("rep,method,b", 10, (rep) =>
      Array.from({ length: 80_000 }, (_, m) => [
        rep,
        `m${m}`,
        rep >= 8 && rep < 10 && uniform() < 0.3 ? "NA" : m + rep,
      ]).filter(() => rep === 1 || rep >= 8 || uniform() < 0.3),
    );
    const spec = `${METHOD_COLUMNS}failures: drop_for_all_methods\nmeasures: { mean: { target: 1 } }`;
    const { code, results, problems } = await checked(1024, spec, rows);
    expect([code, problems.filter(({ severity }) => severity === "error")]).toEqual([1, []]);
    expect(results).toHaveLength(80_000);
    expect(results.filter(({ cell, value }) => Math.abs(value - Number(cell.method.slice(1)) - 5.5) > 1e-9)).toEqual(
      [],
    );
  });

  test("100,000 resamples of 300,000 rows are refused", async () => {
    const spec = "columns: { estimate: b }\nbootstrap: { resamples: 100000 }\nmeasures: { m: { of: median(b) } }";
    const message = expect.stringMatching(/30,000,000,000 draws.*limit is 20,000,000,000\..*resamples: 66000 /);
    expect(
      await checked(
        128,
        spec,
        csv("b", 300_000, (rep) => [Math.sin(rep).toFixed(5)]),
      ),
    ).toMatchObject({
      code: 2,
      results: [],
      problems: [{ code: "limit", severity: "error", line: 3, message }],
    });
  });

  test("a study that the heap has no room for gets an error, and no crash", async () => {
    expect(await checked(192, METHOD_COLUMNS + ALL_PAIRS, methodRows(1500, 3))).toMatchObject({
      code: 2,
      problems: [{ code: "limit", message: expect.stringContaining("needs more memory") }],
    });
  });

  test("`run` stops once a batch has taken the study past a limit", async () => {
    const folder = studyOf(METHOD_COLUMNS + ALL_PAIRS, methodRows(2, 5));
    folder.write("more.csv", methodRows(2500, 5));
    folder.write(
      "simulate.cjs",
      'fs = require("fs"); fs.copyFileSync("more.csv", "r.csv"); fs.appendFileSync("log", "x");',
    );
    const { stdout, code } = await capped(128, ["run", SPEC, "--", process.execPath, "simulate.cjs"], folder.root);
    expect(stdout).toMatch(/3,123,750 results.*\[limit\]/);
    expect(code).toBe(2);
    expect(readFileSync(folder.path("log"), "utf8")).toBe("x");
  });
});

describe.runIf(process.platform === "linux")("under a limit on address space", GUARDED, () => {
  const limited = (...args: string[]) => [
    "-c",
    'ulimit -v 4000000 && exec "$@"',
    "sh",
    process.execPath,
    PROGRAM,
    ...args,
  ];
  const study = () => studyOf(`${METHOD_COLUMNS}measures: { mean: { target: 0.001 } }`, methodRows(2, 3000));

  test("`check` gives the same results and exit code", async () => {
    const { root } = study();
    const args = ["check", SPEC, "--format", "json"];
    const free = await simlens(args, root);
    expect(free.code).toBe(1);
    expect(JSON.parse(free.stdout).results).toHaveLength(2);
    expect(await outcomeOf("sh", limited(...args), root)).toEqual(free);
  });

  test("a signal reaches `watch`", async () => {
    const child = spawn("sh", limited("watch", SPEC), { cwd: study().root });
    onTestFinished(() => void child.kill());
    // The streams close only once the restarted program, which shares them, has ended too.
    const closed = once(child, "close");
    let output = "";
    child.stdout.on("data", (data) => (output += data));
    await until(() => expect(output).toContain("Not enough"));
    expect(readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "latin1")).toMatch(/^\d+ $/);
    child.kill("SIGINT");
    expect(await closed).toEqual([0, null]);
  });
});
