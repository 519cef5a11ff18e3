import { formatNumber, plural } from "../../../server/src/protocol/format";
import type { RunningLine, RunningPlot } from "../../../server/src/protocol/views";
import type { KeyEntry } from "../shared/key";

/** What the plot's marks mean. The target is the highlighted line's, since a relative one differs by method. */
export function runningKey({ bandMultiplier, nominal, unit }: RunningPlot, highlighted?: RunningLine): KeyEntry[] {
  const width = `±${formatNumber(bandMultiplier)}`;
  const target = highlighted?.result.target ?? null;
  const key: KeyEntry[] = [{ mark: "band", text: `${width} MCE` }];
  if (target !== null) key.push({ mark: "target", text: `target (MCE ${formatNumber(target, unit)})` });
  if (nominal !== null) key.push({ mark: "nominal", text: `nominal ${formatNumber(nominal, unit, 6)}` });
  if (highlighted?.runs?.length) {
    const { label, runs } = highlighted;
    key.push({ mark: "run", text: `${label && `${label} in `}${plural(runs.length, "file")}, each alone` });
  }
  return key;
}

/** The time alone for today, and with the date for any other day. */
export function describeReadAt(readAt: number, now: Date): string {
  const time = new Date(readAt);
  return `Read ${time.toDateString() === now.toDateString() ? time.toLocaleTimeString() : time.toLocaleString()}`;
}
