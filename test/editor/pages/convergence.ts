import type { FrameLocator, Locator, Page } from "playwright-core";

export class ConvergenceView {
  readonly frame: FrameLocator;
  readonly canvas: Locator;
  readonly staleBanner: Locator;
  readonly methods: Locator;
  readonly highlighted: Locator;
  readonly measure: Locator;
  readonly scenario: Locator;

  constructor(page: Page) {
    // Not by `purpose=webviewView`, which VS Code drops from the address once the view has been hidden.
    this.frame = page.frameLocator('iframe.webview.ready[src*="extensionId=simlens"]').frameLocator("#active-frame");
    this.canvas = this.frame.locator(".chart canvas");
    this.staleBanner = this.frame.locator(".stale-banner");
    this.methods = this.frame.locator(".legend tbody tr");
    this.highlighted = this.frame.getByRole("button", { pressed: true });
    this.measure = this.frame.getByLabel("Measure");
    this.scenario = this.frame.getByLabel("Scenario");
  }

  /** How many solid pixels of the plot have this colour, given as `#rrggbb`. */
  pixelsOf(colour: string): Promise<number> {
    return this.canvas.evaluate((canvas: HTMLCanvasElement, hex) => {
      const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
      const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let at = 0; at < data.length; at += 4) {
        if (data[at + 3] > 200 && wanted.every((level, channel) => Math.abs(data[at + channel] - level) < 12)) count++;
      }
      return count;
    }, colour);
  }
}
