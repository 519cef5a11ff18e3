// Reads the scenarios of a design that the spec gives as the path of a table.
import { quotedList } from "../../format/suggest";
import { LIMITS } from "../../protocol/limits";
import { wholeLine, type Problem, type ProblemCode, type Span } from "../../protocol/problem";
import { TOO_MANY_SCENARIOS } from "../../spec/design";
import type { Design, Located, Study } from "../../spec/study";
import type { MatchedFile } from "../discovery/find-files";
import { causeOf, mayBeLocked } from "../errors";
import { scanFile } from "../preview/scan-file";
import { LockWait } from "./locked-file";

/** A table's scenarios, or else the error that kept them from being read. */
interface TableContent {
  scenarios: Design["scenarios"];
  problems: Problem[];
  /** A lock can end with no change to the file. */
  isLocked?: boolean;
}

const NO_TABLE: TableContent = { scenarios: [], problems: [] };

function failure(code: ProblemCode, message: string, span: Span, file?: string): TableContent {
  return { scenarios: [], problems: [{ code, severity: "error", message, span, ...(file && { file }) }] };
}

async function readTable({ path, name }: MatchedFile, columns: string[], span: Span): Promise<TableContent> {
  const scenarios: Design["scenarios"] = [];
  const failures: TableContent[] = [];
  await scanFile(
    path,
    { expected: columns },
    ({ header, values }) => {
      const lacking = columns.filter((column) => !header.includes(column));
      if (lacking.length > 0) {
        const message = `The design's table ${name} lacks the scenario column ${quotedList(lacking)}. It has ${quotedList(header)}.`;
        failures.push(failure("unknown-column", message, span));
      } else if (scenarios.length === LIMITS.cells) failures.push(failure("limit", TOO_MANY_SCENARIOS, span));
      else {
        const levels = columns.map((column) => values[header.indexOf(column)]);
        scenarios.push(levels.map(({ label, spelling }) => spelling ?? label));
      }
      return failures.length === 0;
    },
    {
      // To pass over a row would let its scenario go unrun without a word.
      onBadRow: ({ line, message }) =>
        failures.push(failure("unreadable-file", `In the design's table: ${message}`, wholeLine(line || 1), name)),
    },
  );
  if (scenarios.length === 0) failures.push(failure("invalid-spec", `The design's table ${name} has no rows.`, span));
  return failures.at(0) ?? { scenarios, problems: [] };
}

function contentOf(
  file: MatchedFile | undefined,
  table: Located<string>,
  columns: string[],
  mayWait: boolean,
): Promise<TableContent> {
  const unreadable = (cause: string): TableContent =>
    failure(
      "unreadable-file",
      `Cannot read the design's table ${table.value}: ${cause.replace(/\.$/, "")}.`,
      table.span,
    );
  if (!file) return Promise.resolve(unreadable("there is no such file. Paths are relative to this spec"));
  const read = (): Promise<TableContent> => readTable(file, columns, table.span);
  return (mayWait ? new LockWait().retry(read) : read()).catch((error: unknown) => ({
    ...unreadable(causeOf(error)),
    isLocked: mayBeLocked(error),
  }));
}

/** Keeps what a study's table holds, and reads it again only after a change. */
export class DesignTable {
  private key = "";
  private content = NO_TABLE;

  /** The study with its table's scenarios filled in. `changed` says whether they may differ from the last ones. */
  async fill(study: Study, file?: MatchedFile): Promise<{ study: Study; problems: Problem[]; changed: boolean }> {
    const { design } = study;
    if (!design?.table) return { study, problems: [], changed: false };
    const columns = study.scenario.map(({ value }) => value);
    const key = JSON.stringify([file, design.table, columns]);
    const { isLocked = false } = this.content;
    const changed = key !== this.key || isLocked;
    if (changed) {
      this.content = await contentOf(file, design.table, columns, !isLocked);
      this.key = key;
    }
    const { scenarios, problems } = this.content;
    return { study: { ...study, design: { ...design, scenarios } }, problems, changed };
  }
}
