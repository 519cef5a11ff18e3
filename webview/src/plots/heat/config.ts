import type { Chart, ChartConfiguration } from "chart.js";
import { max } from "d3-array";
import type { Theme } from "../../../../server/src/figure/theme";
import { NOT_BEGUN } from "../../../../server/src/format/not-begun";
import type { ResultGrid } from "../../../../server/src/protocol/grid";
import { rowLabel } from "../../table/row-names";
import { formatRatio, measureSpans } from "../../table/values";
import { shadeOf, SHADES } from "./scale";

const HEADER_HEIGHT_PX = 36;
const ROW_HEIGHT_PX = 16;
/** A browser's canvas has a greatest height, so the rows of a huge study are squeezed. */
const MAX_BODY_HEIGHT_PX = 8000;
const MIN_TEXT_ROW_HEIGHT_PX = 10;
const SIGNS = { short: "▲", unsure: "?", met: "✓", none: "" };

export function heatHeight({ rows }: ResultGrid): number {
  return HEADER_HEIGHT_PX + Math.min(MAX_BODY_HEIGHT_PX, ROW_HEIGHT_PX * rows.length);
}

/** Draws the heat map for a saved image. On screen, the heat map is an HTML table. */
export function heatConfig(grid: ResultGrid, theme: Theme): ChartConfiguration<"scatter"> {
  return {
    type: "scatter",
    data: { datasets: [] },
    options: { scales: { x: { display: false }, y: { display: false } } },
    plugins: [{ id: "heat", afterDraw: (chart) => paint(chart, grid, theme) }],
  };
}

function paint({ ctx, width, height }: Pick<Chart, "ctx" | "width" | "height">, grid: ResultGrid, theme: Theme): void {
  const { columns, rows } = grid;
  const labels = rows.map((row) => rowLabel(grid, row));
  ctx.save();
  ctx.font = `10px ${theme.fontFamily}`;
  ctx.textBaseline = "middle";
  const left = Math.min(width / 3, 8 + (max(labels, (label) => ctx.measureText(label).width) ?? 0));
  const [cellWidth, cellHeight] = [
    Math.min(110, (width - left) / columns.length),
    (height - HEADER_HEIGHT_PX) / rows.length,
  ];
  const write = (text: string, x: number, y: number, maxWidth: number, align: CanvasTextAlign = "center"): void => {
    ctx.fillStyle = theme.foreground;
    ctx.textAlign = align;
    ctx.fillText(text, x, y, maxWidth - 4);
  };
  columns.forEach(({ label }, column) =>
    write(label, left + (column + 0.5) * cellWidth, HEADER_HEIGHT_PX - 9, cellWidth),
  );
  rows.forEach(({ cells, notBegun }, row) => {
    const top = HEADER_HEIGHT_PX + row * cellHeight;
    if (cellHeight >= MIN_TEXT_ROW_HEIGHT_PX) write(labels[row], 0, top + cellHeight / 2, left, "left");
    if (notBegun && cellHeight >= MIN_TEXT_ROW_HEIGHT_PX)
      write(NOT_BEGUN, left + 4, top + cellHeight / 2, columns.length * cellWidth, "left");
    cells.forEach((cell, column) => {
      if (!cell) return;
      ctx.fillStyle = SHADES.find((_, index) => index === shadeOf(cell))?.colour ?? "transparent";
      ctx.fillRect(left + column * cellWidth, top, cellWidth - 1, cellHeight - 0.5);
      const text = `${SIGNS[cell.status]}${cellWidth >= 30 ? ` ${formatRatio(cell)}` : ""}`;
      if (cellHeight >= MIN_TEXT_ROW_HEIGHT_PX)
        write(text, left + (column + 0.5) * cellWidth, top + cellHeight / 2, cellWidth);
    });
  });
  ctx.font = `bold 11px ${theme.fontFamily}`;
  for (const { measure, start, count } of measureSpans(columns)) {
    write(measure, left + (start + count / 2) * cellWidth, 9, count * cellWidth);
    ctx.fillRect(left + start * cellWidth - 1, 0, 0.75, height);
  }
  ctx.restore();
}
