import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { until } from "./editor";
import { folderWith, type Files, type Folder } from "./folder";
import { SPEC } from "./study";

/** The estimates are ±sd, so a target of 0.1 needs R = 100 sd², and at least min_replicates. */
export function designSpec(design = "{ sd: [1, 2, 4] }", more = "") {
  return `results: out/*.csv\ncolumns: { replicate: rep, scenario: sd, estimate: b }\nmeasures: { mean: { target: 0.1 } }\ndesign: ${design}\n${more}`;
}

/**
 * A task's script. `before` runs when half of the file has been written, and sees the task's values. The estimates do
 * not depend on the seed, since timing decides which task gets which replicates.
 */
export function simulator(before = "") {
  return `
    const fs = require("fs");
    const [sd, first, count, seed, output] = process.argv.slice(2).map((word, i) => (i < 4 ? Number(word) : word));
    const sign = (i) => (require("crypto").createHash("md5").update(sd + " " + (first + i)).digest()[0] % 2 ? 1 : -1);
    const rows = Array.from({ length: count }, (_, i) => [first + i, sd, seed, sd * sign(i)].join() + "\\n");
    const once = (name) => { try { fs.writeFileSync(name, "", { flag: "wx" }); return true; } catch { return false; } };
    const hang = () => new Promise(() => setInterval(() => {}, 1000));
    (async () => {
      fs.writeFileSync(output, "rep,sd,seed,b\\n" + rows.splice(0, count >> 1).join(""));
      ${before};
      fs.appendFileSync(output, rows.join(""));
    })();`;
}

export const COMMAND = ["--", process.execPath, "simulate.cjs", "{sd}", "{first}", "{count}", "{seed}", "{output}"];

export function studyWith(before = "", files: Files = {}) {
  return folderWith({ [SPEC]: designSpec(), "simulate.cjs": simulator(before), ...files });
}

export const resultFilesOf = (folder: Folder) =>
  existsSync(folder.path("out")) ? readdirSync(folder.path("out")) : [];

export function rowsOf(folder: Folder) {
  return resultFilesOf(folder).flatMap((file) =>
    readFileSync(folder.path(`out/${file}`), "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(",").map(Number))
      .map(([rep, sd, seed]) => ({ file, rep, sd, seed })),
  );
}

/** The whole lines of the record. */
export function recordOf(folder: Folder) {
  const path = folder.path("a.run/tasks.jsonl");
  const lines = existsSync(path) ? readFileSync(path, "utf8").split("\n").slice(0, -1) : [];
  return lines.map((line) => JSON.parse(line));
}

/** Asserts that each scenario has every replicate from 1 on just once, and that no two files share a seed. Gives each R. */
export function completeCounts(folder: Folder) {
  const rows = rowsOf(folder);
  expect(new Set(rows.map(({ seed }) => seed)).size).toBe(resultFilesOf(folder).length);
  const counts = {};
  for (const sd of new Set(rows.map((row) => row.sd))) {
    const numbers = rows.filter((row) => row.sd === sd).map(({ rep }) => rep);
    expect(numbers.sort((a, b) => a - b)).toEqual(numbers.map((_, i) => i + 1));
    counts[sd] = numbers.length;
  }
  return counts;
}

/** Waits for a task to write its process id to the file `pid`. */
export const hangingTask = (folder) =>
  until(() => Number(/^(\d+)\n$/.exec(readFileSync(folder.path("pid"), "utf8"))![1]));
export const hasEnded = (pid) => until(() => expect(() => process.kill(pid, 0)).toThrow());
