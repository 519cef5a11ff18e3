import type { FrameLocator, Locator } from "playwright-core";

/** The heat map or the results table. */
export class GridView {
  readonly figure: Locator;
  readonly rows: Locator;
  readonly selected: Locator;

  constructor(frame: FrameLocator, figure: ".heat" | ".results") {
    this.figure = frame.locator(`figure${figure}`);
    this.rows = this.figure.locator("tbody tr");
    this.selected = this.figure.locator('td[aria-selected="true"]');
  }

  cell(row: number, column: number): Locator {
    return this.rows.nth(row).locator("td").nth(column);
  }

  /** Each row's levels, such as "20 0.5". */
  scenarios(): Promise<string[]> {
    return this.rows.evaluateAll((rows) =>
      rows.map((row) => [...row.querySelectorAll("th")].map((level) => level.textContent).join(" ")),
    );
  }

  async sortBy(heading: string) {
    await this.figure.getByRole("button", { name: heading, exact: true }).first().click();
  }

  filter(factor: string): Locator {
    return this.figure.getByLabel(`Filter by ${factor}`, { exact: true });
  }
}
