import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { widthInEms } from "../../../server/src/print/fonts";
import { PLOTS } from "../../../server/src/protocol/figures/definition";
import { figureSvg, printFigure } from "../../../server/src/workspace/output/print-figure";
import { dataOf, factorialStudy } from "../../support/figures";
import { lacksPoppler } from "../../support/languages";

async function figureWith(shape: string[], title?: string) {
  const { analysis } = await factorialStudy({ shape, reps: 20 });
  return dataOf(analysis, { plot: "line", measure: "bias", x: "n", title });
}

const withPoppler = test.skipIf(lacksPoppler());
const poppler = (program: string, pdf, ...args: string[]) =>
  execFileSync(program, ["-", ...args], { input: pdf.content, encoding: "utf8" });

test("text is measured with the widths of Helvetica", () => {
  // Adobe's metrics, in thousandths of an em: B 667, i 222, a 556, s 500; and in bold 722, 278, 556, 556.
  expect(widthInEms("Bias", false)).toBeCloseTo(1.945, 2);
  expect(widthInEms("Bias", true)).toBeCloseTo(2.112, 2);
});

test("an SVG has the width that is asked for, a white ground and type of 8 to 9 points", async () => {
  const data = await figureWith(["flat", "steep"]);
  expect(await figureSvg(data)).toMatch(/^<svg [^>]* width="170mm"[^>]*><rect [^>]*fill="#fff"/);
  const narrow = await printFigure(data, "svg", { width: 85 });
  expect(narrow.content).toContain(' width="85mm"');
  expect(narrow.pointSize).toBeGreaterThan(8);
  expect(narrow.pointSize).toBeLessThan(9);
});

test("a control character, which XML forbids, is replaced", async () => {
  const svg = await figureSvg(await figureWith(["flat", "steep"], "a\u0001b"));
  expect(svg).toContain(">a\uFFFDb<");
  expect(svg).not.toContain("\u0001");
});

withPoppler("a PDF has real text, as it was written, in embedded subsets and no images", async () => {
  const labels = ["β<b>&", "R⁺", "√n", "−1 ∈ ℝ"];
  const pdf = await printFigure(await figureWith(labels, "Bias ∀ n"), "pdf", { width: 177.8 });
  const text = poppler("pdftotext", pdf, "-");
  for (const label of [...labels, "Bias ∀ n"]) expect(text).toContain(label);
  const fonts = poppler("pdffonts", pdf).trim().split("\n").slice(2).sort();
  expect(fonts.map((line) => /^[A-Z]{6}\+(\S+) .* yes +yes +yes /.exec(line)?.[1]).sort()).toEqual([
    "Arimo-Bold",
    "Arimo-Regular",
    "DejaVuSans",
  ]);
  expect(poppler("pdfinfo", pdf)).toMatch(/Pages: +1\n[^]*Page size: +504 x/);
  expect(Buffer.from(pdf.content).includes("/Subtype /Image")).toBe(false);
});

withPoppler("a PDF keeps the hat of θ̂, above the letter", async () => {
  const inkTop = async (title: string) => {
    const { content } = await printFigure(await figureWith(["flat", "steep"], title), "pdf", {});
    // The top left corner holds the title alone. The picture's last bytes are its pixels, row by row.
    const corner = ["-gray", "-r", "600", "-W", "400", "-H", "100"];
    const pixels = execFileSync("pdftoppm", corner, { input: content }).subarray(-400 * 100);
    return Math.floor(pixels.findIndex((grey) => grey < 128) / 400);
  };
  const [plain, hatted] = [await inkTop("θ"), await inkTop("θ̂")];
  expect(plain).toBeGreaterThan(0);
  expect(hatted).toBeGreaterThanOrEqual(0);
  expect(hatted).toBeLessThan(plain - 5);
});

test.each(["偏差", "שתי מילים"])("a PDF refuses %s, which an SVG keeps", async (label) => {
  const data = await figureWith([label, "steep"]);
  await expect(printFigure(data, "pdf", {})).rejects.toThrow(
    `cannot show "${label.split(" ")[0]}". Save the figure as SVG`,
  );
  expect(await figureSvg(data)).toContain(label);
});

test.each(["svg", "pdf"] as const)("the same figure gives the same %s, whatever was drawn between", async (format) => {
  const data = await figureWith(["flat", "∀"]);
  const first = await printFigure(data, format, {});
  await printFigure(await figureWith(["é", "other"]), format, {});
  expect(await printFigure(data, format, {})).toEqual(first);
});

test("a figure's ids are the same each time, and differ from another figure's", async () => {
  const { analysis } = await factorialStudy();
  const idsOf = async (definition) => {
    const svg = await figureSvg(dataOf(analysis, definition));
    const ids = [...svg.matchAll(/ id="(.*?)"/g)].map(([, id]) => id);
    expect(new Set([...svg.matchAll(/url\(#(.*?)\)/g)].map(([, id]) => id))).toEqual(new Set(ids));
    return ids;
  };
  const [first, other, again] = [
    await idsOf({ plot: "running" }),
    await idsOf({ plot: "running", measure: "coverage" }),
    await idsOf({ plot: "running" }),
  ];
  expect(first).not.toEqual([]);
  expect(again).toEqual(first);
  expect(other.filter((id) => first.includes(id))).toEqual([]);
});

withPoppler.each(PLOTS)("the %s plot becomes a PDF with its title, and with no picture in it", async (plot) => {
  const { analysis } = await factorialStudy({ n: [20], methods: ["A", "B"] });
  const pdf = await printFigure(dataOf(analysis, { plot, title: "Figure 1" }), "pdf", {});
  expect(poppler("pdftotext", pdf, "-")).toContain("Figure 1");
  expect(Buffer.from(pdf.content).includes("/Subtype /Image")).toBe(false);
});
