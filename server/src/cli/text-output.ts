import { dirname, relative, resolve } from "node:path";
import type { Problem, Severity } from "../protocol/problem";
import { hasResults, type Outcome } from "../workspace/check-study";
import { resultColumns } from "./result-columns";
import { renderTable } from "./table";
import { paint, printable, type Colour } from "./terminal";
import { verdictOn } from "./verdict";

const SEVERITY_COLOURS: Partial<Record<Severity, Colour>> = { error: "red", warning: "yellow" };

/** As compilers write it, with a path that leads there from the working directory. */
function problemLine({ file, span, severity, code, message }: Problem, specPath: string): string {
  const path = file === undefined ? specPath : resolve(dirname(specPath), file);
  const nearby = relative(process.cwd(), path);
  const place = `${nearby && nearby.length < path.length ? nearby : path}:${span.start.line}:${span.start.column}`;
  return `${printable(place)}: ${paint(severity, SEVERITY_COLOURS[severity])}: ${printable(message)} [${code}]`;
}

/** The title, the table, the problems and the verdict. */
export function textOutput(outcome: Outcome, specPath: string): string {
  const { analysis, problems } = outcome;
  const paragraphs = [
    analysis ? [paint(printable(analysis.study.title), "bold")] : [],
    analysis && hasResults(analysis) ? renderTable(resultColumns(analysis), analysis.results) : [],
    problems.map((problem) => problemLine(problem, specPath)),
    [paint(printable(verdictOn(outcome).sentence), "bold")],
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? `${lines.join("\n")}\n` : [])).join("\n");
}
