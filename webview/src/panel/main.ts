import { element } from "../shared/dom";
import { focusOf, FocusPickers } from "../shared/focus-pickers";
import { Host } from "../shared/host";
import type { PlotMessage } from "../shared/messages";
import { Page } from "../shared/page";
import { readTheme } from "../shared/theme";
import { EnoughSection } from "./enough";
import { Header } from "./header";
import "./page.css";

const page = new Page(draw);
const redraw = (): void => page.redraw();
const host = new Host((shown) => page.show(shown));
const header = new Header(host, redraw);
const pickers = new FocusPickers((focus) => host.post({ type: "select", focus }));
const sections = [new EnoughSection(host, redraw, (index) => pickers.highlight(index))];

function draw(shown: PlotMessage): void {
  host.remember({ focus: focusOf(shown) });
  header.show(shown);
  pickers.show(shown);
  const theme = readTheme();
  for (const section of sections) section.show(shown, theme);
}

page.mount(
  header.element,
  pickers.element,
  element("div", { className: "stage" }, page.staleBanner, ...sections.map((section) => section.element)),
);
host.post({ type: "ready", byFile: host.state.byFile ?? false });
