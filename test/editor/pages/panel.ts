import type { Locator, Page } from "playwright-core";
import { PlotView, simlensFrame } from "./plot";

export class StudyPanel {
  readonly running: PlotView;
  readonly bgp: PlotView;
  readonly answer: Locator;
  readonly target: Locator;
  readonly planned: Locator;
  readonly write: Locator;
  readonly byFile: Locator;
  /** There once the BGP fit has arrived. */
  readonly fitted: Locator;

  constructor(page: Page) {
    const frame = simlensFrame(page, "editor");
    this.running = new PlotView(frame, ".running");
    this.bgp = new PlotView(frame, ".bgp");
    this.answer = frame.locator("header");
    this.target = frame.getByLabel("Target MCE");
    this.planned = frame.getByLabel("Planned R");
    this.write = frame.getByRole("button", { name: "Write to Spec" });
    this.byFile = frame.getByLabel("Each file as a run");
    this.fitted = frame.locator('figure[aria-busy="false"] .bgp');
  }

  /** The last method's R⁺, its R⁺ by the fit, and its MCE at the planned R. */
  async lastRow() {
    const texts = await this.bgp.methods.last().locator("td").allTextContents();
    const [, required, , fitted, projected] = texts.map((text) => parseFloat(text.replaceAll(",", "")));
    return { required, fitted, projected };
  }
}
