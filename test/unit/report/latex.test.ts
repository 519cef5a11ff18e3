import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { csv, random, TWO_METHODS, TWO_METHODS_SPEC } from "../../support/analysis";
import { folderWith } from "../../support/folder";
import { lacks, lacksPoppler } from "../../support/languages";
import { reported } from "./support";

const run = promisify(execFile);

/** Compiles a document, which fails on any error, and gives the text of its pages. */
async function compiled(source: string) {
  const { root, path } = folderWith({ "report.tex": source });
  const flags = ["-interaction=batchmode", "-halt-on-error", "-no-shell-escape"];
  const failed = await run("pdflatex", [...flags, "report.tex"], { cwd: root }).then(
    () => false,
    () => true,
  );
  const log = readFileSync(path("report.log"), "latin1");
  expect(log.match(/^(!|Missing character|Overfull \\hbox).*/gm)).toBeNull();
  expect(failed).toBe(false);
  const { stdout } = await run("pdftotext", ["-layout", "report.pdf", "-"], { cwd: root });
  return stdout;
}

describe.skipIf(lacks("pdflatex") || lacksPoppler())("pdfLaTeX compiles", { timeout: 120_000 }, () => {
  test("every default measure, with its marks", async () => {
    const text = await compiled(await reported(TWO_METHODS_SPEC, TWO_METHODS, "latex"));
    expect(text).toMatch(/Bias +0\.03 +\(0\.09\)\S* +0\.03 +\(0\.06\)/);
    expect(text).toContain("White (2010)");
  });

  test("labels that are full of its own signs, and numbers with exponents", async () => {
    const plain = [String.raw`\input{x}`, "[1]", "*", "a_b^c~", "5% & $6 #7", "}{", "<b>|", "a--b"];
    const labels = [...plain, String.raw`\\ \end{tabular}`, "β≤é", "中😀", "e\u0301\u200b", "!`?`", "^^M"];
    const { normal } = random(1);
    const results = csv("a_&%,m,b", 20, () =>
      labels.flatMap((label) => ["$x_1", "#2"].map((method) => [label, method, 1e-9 * Math.exp(normal())])),
    );
    const spec = String.raw`title: '\bye 100% {'
columns: { scenario: "a_&%", method: m, estimate: b }
measures: { empirical_se: , "$\\x_": { of: mean } }`;
    const text = await compiled(await reported(spec, results, "latex"));
    for (const label of [...plain, String.raw`\bye 100% {`, "$x_1", "[U+4E2D]"]) expect(text).toContain(label);
    expect(text).toMatch(/\d × 10−9/);
  });

  test.each([false, true])("300 rows, which stay within the page (intervals: %s)", async (intervals) => {
    const { normal } = random(2);
    const methods = ["Cox", "Exponential", "Weibull", "Royston–Parmar", "Gompertz"];
    const results = csv("scenario,hazard,m,b", 10, () =>
      Array.from({ length: 300 }, (_, i) => methods.map((m) => [`s${i}`, "increasing", m, normal() / 100])).flat(),
    );
    const spec = "columns: { scenario: [scenario, hazard], method: m, estimate: b }\nmeasures: { mean: }";
    const text = await compiled(await reported(spec, results, "latex", { intervals }));
    expect(new Set(text.match(/\bs\d+\b/g)).size).toBe(300);
    expect(text.match(/\d +\(−?\d\.\d+(, −?\d\.\d+)?\)/g)).toHaveLength(1500);
    expect(text).toContain("Continued.");
  });
});
