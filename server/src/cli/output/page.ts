// Lays out what a command prints. A terminal gets about a screenful, and a pipe gets everything.
import { groups, rollups, sum } from "d3-array";
import { stripVTControlCharacters } from "node:util";
import { hasResults } from "../../analysis";
import { formatCount, plural } from "../../format/numbers";
import type { Problem } from "../../protocol/problem";
import type { Result } from "../../protocol/result";
import type { CheckOutcome } from "../../workspace/check-study";
import type { Conclusion } from "./conclusion";
import { measureTable, worstCells } from "./overview";
import { resultColumns } from "./result-columns";
import { renderTable, tableLines, type TerminalColumn } from "./table";
import { printable, printLines } from "./terminal";
import { headline, problemLine } from "./text";

/** A page of more lines than this is shortened on a terminal. */
const MAX_LINES = 60;
/** The problems of a shortened page may take this many of its lines. */
const MAX_PROBLEM_LINES = 22;
/** Blank lines, the headings of the worst cells and the note of what is left out take about this many. */
const FRAME_LINES = 10;
const MIN_WORST_CELLS = 3;

export interface Page<Row extends Result> {
  outcome: CheckOutcome;
  specPath: string;
  table?: { columns: TerminalColumn<Row>[]; rows: readonly Row[] };
  /** Paragraphs after the table, which a shortened page leaves out. */
  details?: string[][];
  /** Sentences that lead up to the closing lines. */
  explanation?: string[];
  closing: string[];
}

/** The terminal that a page is shortened for, and the command that prints the page whole. */
export interface Screen {
  columns: number;
  commandForAll: string;
}

/** Returns undefined when the output should stay whole. */
export function screenFor(command: "check" | "plan", all = false): Screen | undefined {
  const { isTTY, columns } = process.stdout;
  return isTTY && !all ? { columns: columns || 80, commandForAll: `simlens ${command} --all` } : undefined;
}

/** The lines that text takes once the terminal has wrapped it. */
function heightOf(lines: readonly string[], { columns }: Screen): number {
  return sum(lines, (line) => Math.max(1, Math.ceil(stripVTControlCharacters(line).length / columns)));
}

/** Errors come first, then one problem of each kind. The tables already show which results have too few replicates. */
function byPriority(problems: readonly Problem[]): Problem[] {
  const priority = ({ code, severity }: Problem, rank: number): number =>
    severity === "error" ? -1 : code === "too-few-replicates" ? problems.length : rank;
  return groups(problems, ({ code }) => code)
    .flatMap(([, ofKind]) => ofKind.map((problem, rank) => ({ problem, priority: priority(problem, rank) })))
    .sort((a, b) => a.priority - b.priority)
    .map(({ problem }) => problem);
}

/** The problems that fit, and a count of the others by their code, so that no kind of problem goes unmentioned. */
function shortProblemList(problems: readonly Problem[], specPath: string, screen: Screen): string[] {
  const ordered = byPriority(problems);
  const lines: string[] = [];
  for (const problem of ordered) {
    const line = problemLine(problem, specPath);
    if (lines.length > 0 && heightOf([...lines, line], screen) > MAX_PROBLEM_LINES) break;
    lines.push(line);
  }
  const rest = ordered.slice(lines.length);
  if (rest.length === 0) return lines;
  const counts = rollups(
    rest,
    ({ length }) => length,
    ({ code }) => code,
  );
  const kinds = counts.map(([code, count]) => `${formatCount(count)} ${code}`);
  return [...lines, `… and ${plural(rest.length, "more problem")}: ${kinds.join(", ")}.`];
}

function shortBody<Row extends Result>(page: Page<Row>, screen: Screen): string[][] {
  const { outcome, specPath, table, explanation = [], closing } = page;
  const problems = shortProblemList(outcome.problems, specPath, screen);
  const note = `This is shortened to fit a terminal. For all of it, use ${screen.commandForAll}.`;
  if (!outcome.analysis || !table) return [problems, [note]];
  const measures = measureTable(outcome.analysis, table.rows);
  const linesLeft = MAX_LINES - FRAME_LINES - heightOf([...measures, ...problems, ...explanation, ...closing], screen);
  const tableOf = (count: number): string[] => renderTable(table.columns, worstCells(table.rows, count));
  const rowHeight = heightOf(tableOf(linesLeft).slice(0, 1), screen);
  const worst = tableOf(Math.max(MIN_WORST_CELLS, Math.floor(linesLeft / rowHeight)));
  const caption = `The worst ${formatCount(worst.length - 1)} of ${plural(table.rows.length, "result")}:`;
  return [measures, [caption, ...worst], problems, [note]];
}

/** The title, the table, the problems and the closing lines. With a `screen`, a long page is shortened. */
export function* pageLines<Row extends Result>(page: Page<Row>, screen?: Screen): Generator<string> {
  const { outcome, specPath, table, details = [], explanation = [], closing } = page;
  const title = outcome.analysis ? [headline(outcome.analysis.study.title)] : [];
  const rest = [...details, outcome.problems.map((problem) => problemLine(problem, specPath))];
  const end = [explanation.map(printable), closing.map(headline)];
  const tableHeight = table ? table.rows.length + 2 : 0;
  const height = tableHeight + sum([title, ...rest, ...end], ({ length }) => length && length + 1) - 1;
  const body =
    screen && height > MAX_LINES
      ? shortBody(page, screen)
      : [table ? tableLines(table.columns, table.rows) : [], ...rest];
  const paragraphs = [title, ...body, ...end].filter((lines) => !Array.isArray(lines) || lines.length > 0);
  for (const [i, lines] of paragraphs.entries()) {
    if (i > 0) yield "";
    yield* lines;
  }
}

/** Ends a command with the results and a verdict on them. */
export function conclude(outcome: CheckOutcome, specPath: string, conclusion: Conclusion, all = false): void {
  const { analysis } = outcome;
  const table =
    analysis && hasResults(analysis) ? { columns: resultColumns(analysis), rows: analysis.results } : undefined;
  // Calling `process.exit` instead would cut off output that a pipe has not yet taken.
  process.exitCode = conclusion.exitCode;
  printLines(pageLines({ outcome, specPath, table, closing: [conclusion.sentence] }, screenFor("check", all)));
}
