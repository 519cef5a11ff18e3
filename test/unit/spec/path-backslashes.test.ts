import { expect, test } from "vitest";
import { BASE, fixed, problemsOf, RESULTS, studyOf } from "./support";

const withResults = (value: string) => BASE.replace(RESULTS, `results: ${value}\n`);
const r = String.raw;

test.each([
  [r`"results\new.csv"`, r`\n`, "results/new.csv"],
  [r`"out\table\*.csv"`, r`\t`, "out/table/*.csv"],
  [r`"C:\Users\Ann\Results\a.csv"`, r`\U`, "C:/Users/Ann/Results/a.csv"],
  [r`"out\_1.csv"`, r`\_`, "out/_1.csv"],
  [r`"out\x01.csv"`, r`\x`, "out/x01.csv"],
  [r`"out\\a\b.csv"`, r`\b`, "out/a/b.csv"],
  [r`"\\server\share\a.csv"`, r`\s`, "//server/share/a.csv"],
])("%s gets one error, with a fix", (written, escape, path) => {
  const text = withResults(written);
  expect(problemsOf(text)).toMatchObject([
    { severity: "error", at: written, message: expect.stringContaining(`reads ${escape} as an escape`) },
  ]);
  expect(studyOf(fixed(text)).results[0].value).toBe(path);
});

test("every key that holds a path is checked, and each path of a list", () => {
  const paths = [r`"a\b.csv"`, r`"a\Q.csv"`, r`"plan\table.csv"`, r`"R\run.R"`];
  const text = `${withResults(`[${paths[0]}, ${paths[1]}]`)}design: ${paths[2]}\nscript: { file: ${paths[3]}, variable: n }\n`;
  expect(problemsOf(text).map(({ at }) => at)).toEqual(paths);
  expect(studyOf(fixed(text)).script?.file.value).toBe("R/run.R");
});

test.each([
  [r`results\new.csv`, r`results\new.csv`],
  [r`'results\new.csv'`, r`results\new.csv`],
  [r`"results\\new.csv"`, r`results\new.csv`],
  ['"caf\\u00e9\\/\\xE9.csv"', "café/é.csv"],
])("%s is a sound path", (written, path) => {
  expect(studyOf(withResults(written)).results[0].value).toBe(path);
});

test("other keys keep their escapes, and their errors", () => {
  expect(studyOf(BASE + r`read: { separator: "\t" }`).read.separator).toBe("\t");
  expect(problemsOf(withResults(r`"a\Q.csv"`) + r`title: "a\Q"`).map(({ message }) => message)).toEqual([
    expect.stringContaining("forward slashes"),
    expect.stringContaining("single quotes"),
  ]);
});
