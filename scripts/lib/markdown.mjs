/** A Markdown table. The first row holds the headings. */
export function markdownTable([headings, ...rows]) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  return [line(headings), `|${"---|".repeat(headings.length)}`, ...rows.map(line)].join("\n");
}
