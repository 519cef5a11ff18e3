import { drawPoint } from "chart.js/helpers";
import type { MethodStyle } from "./palette";

const WIDTH = 22;
const HEIGHT = 12;

/** Draws a method's line and marker as the plots do, for a legend. */
export function drawSwatch(canvas: HTMLCanvasElement, { colour, dash, marker }: MethodStyle): void {
  canvas.width = WIDTH * devicePixelRatio;
  canvas.height = HEIGHT * devicePixelRatio;
  canvas.style.width = `${WIDTH}px`;
  const context = canvas.getContext("2d");
  if (!context) return;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.strokeStyle = context.fillStyle = colour;
  context.lineWidth = 2;
  context.setLineDash(dash);
  context.moveTo(0, HEIGHT / 2);
  context.lineTo(WIDTH - 5, HEIGHT / 2);
  context.stroke();
  context.setLineDash([]);
  drawPoint(context, { pointStyle: marker, radius: 3, borderWidth: 2 }, WIDTH - 5, HEIGHT / 2);
}
