import type { PointStyle } from "chart.js";
import { drawPoint } from "chart.js/helpers";
import { element } from "./dom";
import { methodStyle } from "./palette";
import type { Theme } from "./theme";

/** A sample of what a plot draws: any of a filled area, a line and a marker. */
export interface Mark {
  colour: string;
  area?: boolean;
  /** Empty for a solid line. */
  dash?: number[];
  marker?: PointStyle;
  hollow?: boolean;
}

export interface KeyEntry extends Mark {
  text: string;
}

export const MARK_WIDTH = 24;
const MARK_HEIGHT = 12;

/** A study with no method has one nameless line, which needs no entry. */
export function methodKey(methods: { label: string; colour: number }[], theme: Theme): KeyEntry[] {
  return methods.flatMap(({ label, colour }) => (label ? [{ ...methodStyle(colour, theme), text: label }] : []));
}

/** `y` is that of the mark's middle. */
export function drawMark(context: CanvasRenderingContext2D, mark: Mark, x: number, y: number): void {
  const { colour, area, dash, marker, hollow } = mark;
  context.save();
  context.strokeStyle = context.fillStyle = colour;
  context.lineWidth = 1.5;
  if (area) context.fillRect(x, y - 4, MARK_WIDTH, 8);
  if (dash) {
    context.setLineDash(dash);
    context.beginPath();
    context.moveTo(x, y);
    context.lineTo(x + MARK_WIDTH - (marker ? 5 : 0), y);
    context.stroke();
    context.setLineDash([]);
  }
  if (hollow) context.fillStyle = "transparent";
  const place = x + (dash ? MARK_WIDTH - 5 : MARK_WIDTH / 2);
  if (marker) drawPoint(context, { pointStyle: marker, radius: hollow ? 4.5 : 3.5, borderWidth: 1.5 }, place, y);
  context.restore();
}

export function drawSwatch(canvas: HTMLCanvasElement, mark: Mark): HTMLCanvasElement {
  canvas.width = MARK_WIDTH * devicePixelRatio;
  canvas.height = MARK_HEIGHT * devicePixelRatio;
  canvas.style.width = `${MARK_WIDTH}px`;
  canvas.ariaHidden = "true";
  const context = canvas.getContext("2d");
  context?.scale(devicePixelRatio, devicePixelRatio);
  if (context) drawMark(context, mark, 0, MARK_HEIGHT / 2);
  return canvas;
}

/** Says what a plot's marks mean. */
export function showKey(key: HTMLElement, entries: KeyEntry[]): void {
  key.replaceChildren(...entries.map((entry) => element("span", {}, drawSwatch(element("canvas"), entry), entry.text)));
}
