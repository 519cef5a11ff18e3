import { element } from "../shared/dom";
import { focusOf, FocusPickers } from "../shared/focus-pickers";
import { Host } from "../shared/host";
import type { PlotMessage } from "../shared/messages";
import { Page } from "../shared/page";
import { EnoughSection } from "./enough";
import { Header } from "./header";
import type { Section } from "./section";
import { Tabs } from "./tabs";
import "./page.css";

const page = new Page(draw);
const redraw = (): void => page.redraw();
const host = new Host((shown) => page.show(shown));
const header = new Header(host, redraw);
const pickers = new FocusPickers((focus) => host.post({ type: "select", focus }));
const sections: Section[] = [
  // In the order in which the questions come up.
  new EnoughSection(host, redraw, (index) => pickers.highlight(index)),
];
const tabs = new Tabs(host, sections, redraw);

function draw(shown: PlotMessage): void {
  host.remember({ focus: focusOf(shown) });
  header.show(shown);
  pickers.show(shown);
  tabs.current.show(shown);
}

page.mount(
  header.element,
  element("div", { className: "bar" }, tabs.element, pickers.element, page.staleBanner),
  ...tabs.panels,
);
host.post({ type: "ready", byFile: host.state.byFile ?? false });
