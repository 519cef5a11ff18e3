import type { Chart } from "chart.js";
import type { PointIndex } from "./picture";

const PAGE = 10;
const STEPS = new Map([
  ["ArrowRight", 1],
  ["ArrowLeft", -1],
  ["PageDown", PAGE],
  ["PageUp", -PAGE],
  ["End", Infinity],
  ["Home", -Infinity],
]);
const SERIES_STEPS = new Map([
  ["ArrowDown", 1],
  ["ArrowUp", -1],
]);

const clamp = (place: number, count: number): number => Math.min(count - 1, Math.max(0, place));

/** The points in sight, for each labelled dataset that has any. */
export function stopsOf(chart: Chart): PointIndex[][] {
  const { left, right, top, bottom } = chart.chartArea;
  const inSight = ({ x, y, skip }: { x: number; y: number; skip?: boolean }): boolean =>
    !skip && x >= left - 1 && x <= right + 1 && y >= top - 1 && y <= bottom + 1;
  return chart.data.datasets
    .map(({ label }, datasetIndex) => {
      const points = label === undefined ? [] : chart.getDatasetMeta(datasetIndex).data;
      return points.flatMap((point, index) => (inSight(point) ? [{ datasetIndex, index }] : []));
    })
    .filter((points) => points.length > 0);
}

/** Left and right go along a series, up and down to another. Undefined for any other key. */
export function stepFrom(from: PointIndex | undefined, key: string, stops: PointIndex[][]): PointIndex | undefined {
  if (stops.length === 0 || !(STEPS.has(key) || SERIES_STEPS.has(key))) return undefined;
  const series = stops.findIndex(([{ datasetIndex }]) => datasetIndex === from?.datasetIndex);
  if (!from || series < 0) return stops[0].at(key === "End" ? -1 : 0);
  const place = stops[series].findLastIndex(({ index }) => index <= from.index);
  const points = stops[clamp(series + (SERIES_STEPS.get(key) ?? 0), stops.length)];
  return points[clamp(place + (STEPS.get(key) ?? 0), points.length)];
}

/** Shows the point's tooltip, or none, and returns its text. */
export function pointAt(chart: Chart, point: PointIndex | undefined): string {
  const mark =
    point &&
    chart.data.datasets.at(point.datasetIndex) &&
    chart.getDatasetMeta(point.datasetIndex).data.at(point.index);
  const { tooltip } = chart;
  chart.setActiveElements(mark ? [point] : []);
  tooltip?.setActiveElements(mark ? [point] : [], { x: mark?.x ?? 0, y: mark?.y ?? 0 });
  chart.render();
  if (!mark || !tooltip?.opacity) return "";
  return [...tooltip.title, ...tooltip.body.flatMap(({ lines }) => lines), ...tooltip.footer].join(". ");
}
