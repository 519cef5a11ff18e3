import { formatCount, formatMce, formatNumber } from "../../../server/src/protocol/format";
import { moreToLaunch, type Unit } from "../../../server/src/protocol/result";
import { ChartHost } from "../shared/chart-host";
import { element } from "../shared/dom";
import { type KeyEntry, showKey } from "../shared/key";
import { type Column, MethodTable } from "../shared/method-table";
import { methodStyle } from "../shared/palette";
import { describeRequired } from "../shared/phrases";
import type { Theme } from "../shared/theme";
import { bgpConfig } from "./config";
import type { ProjectedLine, Projection } from "./projection";

const FOOTNOTE =
  "R⁺ comes from the MCE of all the results; the verdict and the number to launch rest on it. " +
  "R⁺ by fit is where the line meets the target: a check on it, from subsets of the same results.";

const count = (value: number | null): { text: string } => ({ text: value === null ? "–" : formatCount(value) });

function columns(unit: Unit): Column<ProjectedLine>[] {
  return [
    { heading: "R now", meaning: "Usable replicates", cell: ({ result }) => count(result.replicates) },
    {
      heading: "R⁺ (90% range)",
      meaning: "R × (MCE / target)², in usable replicates",
      cell: ({ result }) => ({ text: describeRequired(result) ?? "–", title: result.reason ?? "" }),
    },
    {
      heading: "More to launch",
      meaning: "To reach the top of that range, allowing for failures",
      cell: ({ result }) => count(moreToLaunch(result)),
    },
    { heading: "R⁺ by fit", meaning: "(slope / target)²", cell: ({ fitted }) => count(fitted) },
    {
      heading: "MCE at planned R",
      meaning: "slope / √R, allowing for failures",
      cell: ({ projected, result }) => ({ text: formatMce(projected?.mce ?? null, unit, result.target) }),
    },
  ];
}

function bgpKey(unit: Unit, highlighted: ProjectedLine | undefined): KeyEntry[] {
  const target = highlighted?.result.target ?? null;
  const key: KeyEntry[] = [
    { mark: "subset", text: "subsets, and all results" },
    { mark: "fit", text: "fit" },
  ];
  if (target !== null) key.push({ mark: "level", text: `target ${formatNumber(target, unit)}` });
  if (highlighted?.projected) key.push({ mark: "projected", text: "projected" });
  return key;
}

/** The BGP plot, with each method's needs beneath it. */
export class BgpFigure {
  private readonly chart = new ChartHost();
  private readonly key = element("div", { className: "key" });
  private readonly table: MethodTable;
  readonly element = element("div", { className: "plot bgp" });

  constructor(onPick: (index: number) => void) {
    this.table = new MethodTable(onPick);
    const footnote = element("p", { className: "footnote" }, FOOTNOTE);
    this.element.append(this.chart.element, this.key, this.table.element, footnote);
  }

  show(projection: Projection, highlighted: ProjectedLine | undefined, theme: Theme): void {
    const { measure, unit } = projection;
    showKey(this.key, bgpKey(unit, highlighted), methodStyle(highlighted?.colour ?? 0, theme).colour);
    this.table.show(projection, columns(unit), highlighted, theme);
    this.chart.draw(bgpConfig(projection, highlighted, theme), `MCE of ${measure} against the number of replicates`);
  }
}
