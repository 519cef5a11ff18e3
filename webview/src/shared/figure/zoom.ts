import type { PlotConfig } from "./picture";

export type Limits = [min: number, max: number];

/** The limits of each axis that is zoomed. */
export type Zoom = Partial<Record<"x" | "y", Limits>>;

/** Narrower than this, relative to its ends, an axis has no distinct ticks left. */
const NARROWEST = 1e-9;

/** `wanted` in order and moved to lie within `whole`. Undefined when that is all of it. */
export function confine(wanted: Limits, whole: Limits): Limits | undefined {
  const [low, high] = wanted[0] < wanted[1] ? wanted : [wanted[1], wanted[0]];
  const width = Math.max(high - low, NARROWEST * Math.max(Math.abs(low), Math.abs(high), whole[1] - whole[0]));
  if (!(width < whole[1] - whole[0])) return undefined;
  const start = Math.min(Math.max(low, whole[0]), whole[1] - width);
  return [start, start + width];
}

export function isZoomed({ x, y }: Zoom): boolean {
  return Boolean(x ?? y);
}

export function zoomed(config: PlotConfig, zoom: Zoom): PlotConfig {
  const scales: Record<string, { min?: unknown; max?: unknown; ticks?: object } | undefined> = {
    ...config.options?.scales,
  };
  for (const axis of ["x", "y"] as const) {
    const [limits, scale] = [zoom[axis], scales[axis]];
    if (!limits) continue;
    scales[axis] = { ...scale, min: limits[0], max: limits[1], ticks: { ...scale?.ticks, includeBounds: false } };
  }
  return { ...config, options: { ...config.options, scales } } as PlotConfig;
}
