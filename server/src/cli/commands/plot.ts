import { resolve } from "node:path";
import { closestSpelling, quotedList } from "../../format/suggest";
import { plotNamed, PLOTS, type FigureDefinition } from "../../protocol/figures/definition";
import { describeLengths, MIN_WIDTH, parseLength } from "../../format/length";
import type { Study } from "../../spec/study";
import { checkStudy } from "../../workspace/check-study";
import { formatOfFigure, saveFigure } from "../../workspace/output/save-figure";
import { printable, terminalProgress } from "../output/terminal";
import { problemLine } from "../output/text";
import { specPathOf } from "../path-arguments";

export interface PlotOptions {
  output: string;
  width?: string;
  force?: boolean;
}

/** The spec's figure of this name, or else the plot of this name with its defaults. */
function figureNamed({ figures }: Study, name: string | undefined): FigureDefinition {
  const names = [...figures.keys()];
  const figure = name === undefined && names.length > 1 ? undefined : figures.get(name ?? names[0]);
  if (figure) return figure.value;
  const plot = plotNamed(name);
  if (plot) return { plot };

  const meant = name === undefined ? undefined : closestSpelling(name, [...names, ...PLOTS]);
  const sentences = [
    name === undefined ? "Name the figure to make." : `There is no figure "${name}".`,
    meant !== undefined && `Did you mean "${meant}"?`,
    names.length > 0 ? `The spec has ${quotedList(names, names.length)}.` : 'The spec has no "figures".',
    `A kind of plot will also do: ${PLOTS.join(", ")}.`,
  ];
  throw new Error(sentences.filter(Boolean).join(" "));
}

function widthOf(text: string): number {
  const width = parseLength(text, MIN_WIDTH);
  if (width === undefined) throw new Error(`--width takes ${describeLengths(MIN_WIDTH)}, not "${text}".`);
  return width;
}

export async function plot(spec: string, name: string | undefined, options: PlotOptions): Promise<void> {
  const { output, force = false } = options;
  // The options are checked first, since reading the results may take long.
  formatOfFigure(output);
  const size = options.width === undefined ? {} : { width: widthOf(options.width) };

  const [specPath, path] = [specPathOf(spec), resolve(output)];
  const { analysis, problems } = await checkStudy(specPath, terminalProgress);
  for (const problem of problems.filter(({ severity }) => severity !== "information")) {
    process.stderr.write(`${problemLine(problem, specPath)}\n`);
  }
  if (!analysis) throw new Error("No figure was made, since the study has an error.");

  const definition = { ...figureNamed(analysis.study, name), ...size };
  const saved = await saveFigure(analysis, definition, { specPath, path, force });
  process.stdout.write(`${printable(saved.caption)}\n`);
  for (const warning of saved.warnings) process.stderr.write(`Warning: ${printable(warning)}\n`);
  process.stderr.write(`Wrote ${printable(output)}.\n`);
}
