import {
  Chart,
  type ChartConfiguration,
  Filler,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
} from "chart.js";
import annotation from "chartjs-plugin-annotation";
import { element } from "./dom";

// Only what is registered is bundled.
Chart.register(LineController, LineElement, PointElement, LinearScale, Filler, Tooltip, annotation);

/** A canvas that fills its box and is redrawn in place, without animation. */
export class ChartHost {
  private readonly canvas = element("canvas", { role: "img" });
  private chart?: Chart<"line">;
  readonly element = element("div", { className: "chart" }, this.canvas);

  /** `description` stands for the picture in a screen reader. */
  draw({ type, data, options }: ChartConfiguration<"line">, description: string): void {
    this.canvas.ariaLabel = description;
    const still = { ...options, animation: false, maintainAspectRatio: false } as const;
    if (!this.chart) {
      this.chart = new Chart(this.canvas, { type, data, options: still });
      return;
    }
    this.chart.data = data;
    this.chart.options = still;
    this.chart.update();
  }
}
