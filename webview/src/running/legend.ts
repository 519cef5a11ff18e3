import { formatMce, formatValue } from "../../../server/src/protocol/format";
import type { RunningLine, RunningPlot } from "../../../server/src/protocol/views";
import { element, setText } from "../shared/dom";
import { methodStyle } from "../shared/palette";
import { drawSwatch } from "../shared/swatch";
import type { Theme } from "../shared/theme";

/** One method. Rows are kept through updates, so that they keep the keyboard focus and never swallow a click. */
class Row {
  readonly swatch = element("canvas", { ariaHidden: "true" });
  readonly name = element("span");
  readonly button = element("button", {}, this.swatch, this.name);
  readonly value = element("td");
  readonly mce = element("td");
  readonly verdict = element("td");
  readonly element = element(
    "tr",
    {},
    element("th", { scope: "row" }, this.button),
    this.value,
    this.mce,
    this.verdict,
  );
}

/** Each method's present value, MCE and verdict: the legend, and the plot's figures in words. */
export class Legend {
  private readonly rows: Row[] = [];
  private readonly body = element("tbody");
  private readonly headings = ["Method", "Value", "MCE", "Target"].map((text) => element("th", { scope: "col" }, text));
  readonly element = element(
    "table",
    { className: "legend" },
    element("thead", {}, element("tr", {}, ...this.headings)),
    this.body,
  );

  constructor(private readonly onPick: (index: number) => void) {}

  show({ lines, unit, measure }: RunningPlot, highlighted: RunningLine | undefined, theme: Theme): void {
    for (const row of this.rows.splice(lines.length)) row.element.remove();
    setText(this.headings[0], lines.some((line) => line.label) ? "Method" : "Measure");
    lines.forEach((line, index) => {
      const row = this.rows.at(index) ?? this.addRow(index);
      const { mce, target, status, reason } = line.result;
      drawSwatch(row.swatch, methodStyle(line.colour, theme));
      setText(row.name, line.label || measure);
      setText(row.value, formatValue(line.result, unit));
      setText(row.mce, formatMce(mce, unit, target));
      setText(row.verdict, status);
      row.button.title = line.label;
      row.button.ariaPressed = String(line === highlighted);
      row.verdict.className = `verdict ${status}`;
      row.verdict.title = reason ?? "";
    });
  }

  private addRow(index: number): Row {
    const row = new Row();
    row.element.addEventListener("click", () => this.onPick(index));
    this.rows.push(row);
    this.body.append(row.element);
    return row;
  }
}
