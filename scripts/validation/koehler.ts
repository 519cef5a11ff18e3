import { simulateReplicate } from "../../examples/logistic/model.mjs";
import { momentsOf, varianceOf } from "../../server/src/stats/moments";
import { markdownTable } from "../lib/markdown.mjs";
import { engineFor } from "./in-memory";

const REPLICATES = 2_000_000;
const SIZES = [100, 1000, 10_000];
/** Koehler, Brown and Haneuse (2009), Table 1: the MCE in percentage points at each size. */
const PUBLISHED = { relative_bias: [6.8, 2.2, 0.7], coverage: [2.1, 0.7, 0.2], power: [4.7, 1.5, 0.5] };

/** Cuts one long simulation into studies of each size, and sets the MCE that they report beside their true spread. */
export function koehlerTable(): string {
  const fits = Array.from({ length: REPLICATES }, (_, i) => simulateReplicate(i + 1));
  const b = Float64Array.from(fits, (fit) => fit?.estimate ?? NaN);
  const se = Float64Array.from(fits, (fit) => fit?.se ?? NaN);
  const engine = engineFor(
    "columns: { estimate: b, se: se }\ntruth: log(2)\nmeasures: { relative_bias: , coverage: , power: }",
  );
  const studies = SIZES.map((size) =>
    Array.from({ length: REPLICATES / size }, (_, i) => {
      const [from, to] = [i * size, (i + 1) * size];
      return engine({ b: b.subarray(from, to), se: se.subarray(from, to) }).results;
    }),
  );

  const rows = Object.entries(PUBLISHED).flatMap(([measure, published], m) =>
    SIZES.map((size, s) => {
      const over = (field: "value" | "mce") =>
        momentsOf(Float64Array.from(studies[s], (results) => 100 * (results[m][field] ?? NaN)));
      const spread = Math.sqrt(varianceOf(over("value")));
      const itsError = spread / Math.sqrt(2 * (studies[s].length - 1));
      return [
        `\`${measure}\``,
        size.toLocaleString("en"),
        published[s],
        over("mce").mean.toFixed(2),
        `${spread.toFixed(2)} (${itsError.toFixed(3)})`,
      ];
    }),
  );
  return markdownTable([
    ["Measure", "R", "Published MCE", "Mean MCE from Simlens", "SD between studies (its MCE)"],
    ...rows,
  ]);
}
