import type { Cell } from "../../../server/src/protocol/result";
import type { RunningPlot, StudySummary } from "../../../server/src/protocol/views";

export interface PlotMessage {
  type: "plot";
  study: StudySummary;
  plot: RunningPlot;
  /** The highlighted method, as `methodLabel` writes it. */
  method?: string;
  /** Why the figures are stale, if they are. */
  stale: string | null;
}

/** Sent by the extension. Each message is all that the page shows, so a page that was hidden needs only the next. */
export type ToView = PlotMessage | { type: "notice"; text: string };

/** Sent by the page. */
export type FromView =
  { type: "ready" } | { type: "select"; focus: { uri: string; measure: string; scenario: Cell; method?: string } };
