import type { DataTable } from "./picture";

const PLAIN_NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;
/** What makes a spreadsheet run a field as a formula, even in quotes. */
const FORMULA_START = /^(\s*[=+\-@]|[\t\r])/;

function field(value: string | number | null): string {
  if (typeof value !== "string") return Number.isFinite(value) ? String(value) : "";
  const guard = FORMULA_START.test(value) && !PLAIN_NUMBER.test(value) ? "'" : "";
  return `"${guard}${value.replaceAll('"', '""')}"`;
}

/** Numbers keep every digit, and what is undefined is empty. */
export function toCsv({ columns, rows }: DataTable): string {
  return [columns, ...rows].map((row) => `${row.map(field).join(",")}\n`).join("");
}
