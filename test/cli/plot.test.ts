import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { CAN_SYMLINK, folderWith } from "../support/folder";
import { lacksPoppler } from "../support/languages";
import { simlens } from "../support/program";
import { SPEC } from "../support/study";

const START =
  "results: out/*\ncolumns: { scenario: n, estimate: b, se: se }\ntruth: 0\nmeasures: { bias: { target: 0.01 } }\n";
const ONE = "figures:\n  by-n: { plot: line, x: n, width: 100mm }\n";
const TWO = `${ONE}  other: { plot: line }\n`;

function study(more = ONE, files = {}) {
  const rows = "n,b,se\n1,1,1\n1,2,1.1\n1,4,1.2\n2,2,1\n2,-4,1.3\n2,7,1.4\n";
  const folder = folderWith({ [SPEC]: START + more, "out/r.csv": rows, ...files });
  return {
    ...folder,
    read: (name: string) => readFileSync(folder.path(name), "latin1"),
    plot: (...args: string[]) => simlens(["plot", SPEC, ...args], folder.root),
  };
}

const refusal = (text: string) => ({ code: 2, stdout: "", stderr: expect.stringContaining(text) });

test("it writes the only figure, prints its caption, and warns of what is not finished", async () => {
  const { plot, read } = study(`${ONE}design: { n: [1, 2, 3] }\n`);
  const { stdout, stderr, code } = await plot("--output", "a.svg");
  expect(stdout).toMatch(/^Bias against n.*\n$/);
  expect(stderr).toContain("Warning: The study has 2 results whose target is not met.");
  expect(stderr).toContain("Warning: 1 of the design's 3 scenarios has not begun.");
  expect(code).toBe(0);
  expect(read("a.svg")).toContain('width="100mm"');
});

test("it warns of a level that no result has, and of a figure taller than a page", async () => {
  const { plot } = study("figures: { line: { only: { n: [1.0, 20] }, height: 30cm } }");
  const { stderr } = await plot("--output", "a.svg");
  expect(stderr.match(/asks for .*/g)).toEqual(["asks for n = 20, which no result has."]);
  expect(stderr).toContain("which is more than a page");
});

const withPoppler = test.skipIf(lacksPoppler());

withPoppler("a PDF shows the labels as they are, at the width given, and has the same bytes each time", async () => {
  const { plot, path, read } = study(`${ONE}labels: { factors: { n: "β<b>& √R⁺ − ∀" } }\n`);
  for (const name of ["a.pdf", "b.PDF"]) await plot("by-n", "--output", name, "--width", "3.5in");
  const text = spawnSync("pdftotext", [path("a.pdf"), "-"], { encoding: "utf8" });
  expect(text).toMatchObject({ stdout: expect.stringContaining("β<b>& √R⁺ − ∀"), stderr: "" });
  expect(execFileSync("pdfinfo", [path("a.pdf")], { encoding: "utf8" })).toMatch(/Page size: +252 x/);
  expect(read("b.PDF")).toBe(read("a.pdf"));
});

test("a kind of plot needs no entry, and any other name is refused with those that there are", async () => {
  const { plot } = study(TWO);
  expect(await plot("zip", "--output", "a.svg")).toMatchObject({ code: 0 });
  expect(await plot("--output", "b.svg")).toMatchObject(refusal('The spec has "by-n", "other".'));
  expect(await plot("by_n", "--output", "b.svg")).toMatchObject(refusal('Did you mean "by-n"?'));
  expect(await study("").plot("--output", "b.svg")).toMatchObject(refusal('The spec has no "figures".'));
});

test.each(["a.svg", "a.pdf"])("%s is remade after more replicates, but not once it is the user's", async (name) => {
  const { plot, read, append, write, path } = study();
  await plot("--output", name);
  const first = read(name);
  append("out/r.csv", "1,9,1\n");
  expect(await plot("--output", name)).toMatchObject({ code: 0 });
  expect(read(name)).not.toBe(first);

  // Other programs begin an SVG with a declaration, and add their changes to the end of a PDF.
  const edited = `<?xml version="1.0"?>\n${read(name)}startxref\n9\n%%EOF\n`;
  write(name, Buffer.from(edited, "latin1"));
  expect(await plot("--output", name)).toMatchObject(refusal("--force"));
  expect(readFileSync(path(name), "latin1")).toBe(edited);
  expect(await plot("--output", name, "--force")).toMatchObject({ code: 0 });
  expect(read(name)).not.toBe(edited);
});

test("even --force leaves the spec and the results alone, and adds no file to them", async () => {
  const { plot, path, read } = study();
  const before = [read(SPEC), read("out/r.csv")];
  if (CAN_SYMLINK) {
    symlinkSync(path(SPEC), path("spec.svg"));
    symlinkSync(path("out/r.csv"), path("rows.svg"));
    expect(await plot("--force", "--output", "spec.svg")).toMatchObject(refusal("is the name of a spec"));
    expect(await plot("--force", "--output", "rows.svg")).toMatchObject(refusal("counts as a result file"));
  }
  expect(await plot("--force", "--output", "out/a.svg")).toMatchObject(refusal("counts as a result file"));
  expect([read(SPEC), read("out/r.csv")]).toEqual(before);
  expect(existsSync(path("out/a.svg"))).toBe(false);
});

test.each([
  [ONE, {}, ["--output", "a.png"], "must end in .svg or .pdf"],
  [ONE, {}, ["--output", "a.pdf", "--width", "85"], "such as 85mm"],
  [ONE, {}, [], "--output"],
  [ONE, { "out/r.csv": "n,b,se\n" }, ["--output", "a.pdf"], "no results to plot"],
  ["figures: { line: { x: m } }", {}, ["--output", "a.pdf"], 'Unknown factor "m"'],
  ["figures: { line: { title: 偏差 } }", {}, ["--output", "a.pdf"], "Save the figure as SVG"],
])("a refusal says why, and writes nothing (%#)", async (more, files, args, reason) => {
  const { plot, path } = study(more, files);
  expect(await plot(...args)).toMatchObject(refusal(reason));
  expect(existsSync(path("a.pdf"))).toBe(false);
});

test("check loads nothing of the drawing, which plot does load", () => {
  const { path, root, write } = study();
  cpSync(new URL("../../dist", import.meta.url), path("dist"), { recursive: true });
  write("dist/print.js", 'process.stderr.write("print.js was loaded"); process.exit(3);');
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [path("dist/simlens.js"), ...args], { cwd: root, encoding: "utf8" });
  expect(run("check", SPEC)).toMatchObject({ status: 1, stderr: "" });
  expect(run("plot", SPEC, "--output", "a.svg").stderr).toContain("print.js was loaded");
});
