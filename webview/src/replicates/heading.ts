import type { Chart } from "chart.js";
import type { AnnotationOptions } from "chartjs-plugin-annotation";
import { font } from "../shared/axes";
import type { Theme } from "../shared/theme";

/** In pixels. */
const LINE = 14;
const CLEARANCE = 6;

type Box = Record<"xMin" | "xMax" | "yMin" | "yMax", number>;

/** A line of text above a panel, counting upwards. It follows a zoom, for as long as any of the panel is in sight. */
export function heading(text: string, line: number, { xMin, xMax, yMin, yMax }: Box, theme: Theme): AnnotationOptions {
  const ceiling = ({ scales: { y } }: Chart): number => y.getValueForPixel(y.top + 2 * LINE + CLEARANCE) ?? yMax;
  return {
    type: "label",
    display: ({ chart }) => chart.scales.x.min < xMax && ceiling(chart) > yMin,
    xValue: ({ chart }) => Math.max(xMin, chart.scales.x.min),
    yValue: ({ chart }) => Math.min(yMax, ceiling(chart)),
    backgroundColor: ({ chart }) => (ceiling(chart) < yMax ? theme.tooltipBackground : "transparent"),
    position: { x: "start", y: "end" },
    yAdjust: -CLEARANCE - line * LINE,
    padding: 0,
    content: text,
    color: theme.foreground,
    font: { ...font(theme), weight: line > 0 ? "bold" : "normal" },
  };
}
