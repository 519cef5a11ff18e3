import { methodLabel, scenarioLabel } from "../../../server/src/protocol/format";
import type { Cell } from "../../../server/src/protocol/result";
import { describeReadAt } from "../running/caption";
import { RunningFigure } from "../running/figure";
import "../shared/base.css";
import { element, setText } from "../shared/dom";
import { Picker } from "../shared/picker";
import { onThemeChange, readTheme } from "../shared/theme";
import type { FromView, PlotMessage, ToView } from "./messages";
import "./page.css";

const host: { postMessage(message: FromView): void } = acquireVsCodeApi();
let shown: PlotMessage | undefined;

const notice = element("p", { className: "notice", role: "status" }, "Loading…");
const staleBanner = element("p", { className: "stale-banner", role: "status" });
const measures = new Picker("Measure", (index) => select(({ study }) => ({ measure: study.measures[index].name })));
const scenarios = new Picker("Scenario", (index) => select(({ plot }) => ({ scenario: plot.scenarios[index] })));
const figure = new RunningFigure((index) =>
  select(({ plot, study }) => ({ method: methodLabel(plot.lines[index].result, study.factors) })),
);
const title = element("span");
const readAt = element("span");
const content = element(
  "div",
  { className: "content", hidden: true },
  element("div", { className: "pickers" }, measures.element, scenarios.element),
  element("div", { className: "stage" }, staleBanner, figure.element),
  element("footer", {}, title, readAt),
);

/** Asks for the plot on show, with one thing changed. */
function select(change: (shown: PlotMessage) => { measure: string } | { scenario: Cell } | { method: string }): void {
  if (!shown) return;
  const { study, plot, method } = shown;
  const focus = { uri: study.uri, measure: plot.measure, scenario: plot.scenario, method, ...change(shown) };
  host.postMessage({ type: "select", focus });
}

function receive(message: ToView): void {
  shown = message.type === "plot" ? message : undefined;
  setText(notice, message.type === "notice" ? message.text : "");
  setText(staleBanner, shown?.stale ?? "");
  content.hidden = !shown;
  content.classList.toggle("stale", Boolean(shown?.stale));
  draw();
}

function draw(): void {
  if (!shown) return;
  const { study, plot, method } = shown;
  const names = study.measures.map(({ name }) => name);
  measures.show(names, names.indexOf(plot.measure));
  const labels = plot.scenarios.map((scenario) => scenarioLabel(scenario, study.factors));
  scenarios.show(labels, labels.indexOf(scenarioLabel(plot.scenario, study.factors)));
  setText(title, study.title);
  setText(readAt, study.readAt === null ? "" : describeReadAt(study.readAt, new Date()));
  figure.show(
    plot,
    plot.lines.find(({ result }) => methodLabel(result, study.factors) === method),
    readTheme(),
  );
}

document.body.append(element("main", {}, notice, content));
addEventListener("message", ({ data }: MessageEvent<ToView>) => receive(data));
onThemeChange(draw);
host.postMessage({ type: "ready" });
