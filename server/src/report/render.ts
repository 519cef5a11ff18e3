import type { Analysis } from "../analysis";
import type { ReportOptions } from "../protocol/report";
import type { Task } from "../task/task";
import { countTables } from "./count-table";
import { csv } from "./csv";
import type { DrawnFigure, Figures } from "./figures";
import { html } from "./html/page";
import { latex } from "./latex";
import { markdown } from "./markdown";
import { methodsOf } from "./methods";
import { resultTables } from "./result-tables";
import type { AdaptiveRun } from "./stopping";

export interface ReportContent {
  /** The analysis of the measures that are reported, and that of all the study's. Both are full, and have results. */
  analysis: Analysis;
  whole: Analysis;
  run?: AdaptiveRun;
  /** Only HTML shows figures. */
  figures?: Figures<DrawnFigure>;
}

export function* renderReport({ analysis, whole, run, figures }: ReportContent, options: ReportOptions): Task<string> {
  const { format } = options;
  if (format === "csv") return yield* csv(analysis, options);
  const report = {
    title: analysis.study.title,
    tables: [...(yield* resultTables(analysis, options)), ...countTables(analysis)],
    ...methodsOf(analysis, whole, run),
  };
  if (format === "html") return yield* html(report, figures ?? { shown: [], omissions: [] });
  return yield* format === "latex" ? latex(report) : markdown(report);
}
