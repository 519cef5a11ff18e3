import type { RunningPlot } from "../../../server/src/protocol/views";
import type { DataTable } from "../shared/figure/picture";

/** A file is named only for the runs that are overlaid, which have no MCE. */
export function runningTable({ lines }: RunningPlot): DataTable {
  const byFile = lines.some(({ runs }) => runs?.length);
  const rows = lines.flatMap(({ label, points, runs = [] }) => [
    ...points.map(({ replicates, value, mce }) => [label, replicates, value, mce, ...(byFile ? [""] : [])]),
    ...runs.flatMap((run) => run.points.map(({ replicates, value }) => [label, replicates, value, null, run.file])),
  ]);
  return { columns: ["method", "replicates", "value", "mce", ...(byFile ? ["file"] : [])], rows };
}
