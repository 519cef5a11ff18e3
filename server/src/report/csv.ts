import type { Analysis } from "../analysis/analysis";
import type { Result } from "../protocol/result";

type Field = string | number | null | undefined;
type Column = [heading: string, read: (result: Result) => Field];

const FIGURES: Column[] = [
  ["value", ({ value }) => value],
  ["mce", ({ mce }) => mce],
  ["mce_method", ({ mceMethod }) => mceMethod],
  ["planned", ({ planned }) => planned],
  ["present", ({ present }) => present],
  ["failed", ({ failed }) => failed],
  ["replicates", ({ replicates }) => replicates],
  ["target", ({ target }) => target],
  ["status", ({ status }) => status],
  ["required", ({ required }) => required],
  ["recommended", ({ recommended }) => recommended],
];

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const FORMULA = /^\s*[=+\-@＝＋－＠]/;

/** A spreadsheet would run a label that looks like a formula, unless an apostrophe comes first. */
function write(field: Field): string {
  if (typeof field !== "string") return String(field ?? "");
  const text = field.replace(/(?![\t\n\r])\p{Cc}/gu, " ");
  const inert = FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
  return /[",;\t\n\r]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One row for each result, at full precision. Percentages are fractions, and what is undefined is empty. */
export function csv({ factors, results }: Analysis): string {
  const taken = new Set(["measure", ...FIGURES.map(([heading]) => heading)]);
  const freeName = (name: string): string => {
    if (taken.has(name)) return freeName(`${name}_level`);
    taken.add(name);
    return name;
  };
  const compared = results.some(({ versus }) => versus) ? factors.method : [];
  const columns: Column[] = [
    ["measure", ({ measure }) => measure],
    ...[...factors.scenario, ...factors.method].map((factor): Column => [freeName(factor), ({ cell }) => cell[factor]]),
    ...compared.map((factor): Column => [freeName(`versus_${factor}`), ({ versus }) => versus?.[factor]]),
    ...FIGURES,
  ];
  const rows = [
    columns.map(([heading]) => heading),
    ...results.map((result) => columns.map(([, read]) => read(result))),
  ];
  return rows.map((row) => `${row.map(write).join(",")}\n`).join("");
}
