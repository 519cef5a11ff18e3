import type { CodeLens, Command } from "vscode-languageserver";
import { measureNameOf, notBegunIn } from "../../analysis";
import { countNotBegun } from "../../format/not-begun";
import { joinWithDots } from "../../format/phrases";
import { describeRecommendation } from "../../format/recommendation";
import { escapeVsCodeMarkup } from "../../format/vscode-markup";
import { PartialSpec } from "../../spec/partial/partial-spec";
import type { Studies } from "../studies";
import { uriOf } from "../uris";
import { OpenSpec } from "./open-spec";

/**
 * Puts all the lenses in one row above `measures`, so that lines do not jump as verdicts change. Only lenses whose
 * command is among the client's `commands` are shown.
 */
function codeLenses(spec: OpenSpec, commands: readonly string[]): CodeLens[] {
  const keys = new PartialSpec(spec.text).keys();
  const anchor = keys.find(({ text }) => text === "measures") ?? keys.find(({ text }) => text === "results");
  if (!anchor) return [];
  const uri = uriOf(spec.path);
  const analysis = spec.isStale ? undefined : spec.analysis;
  const recommendation = analysis?.recommendation ?? null;
  const study = { kind: "study", focus: { uri } };
  const planTitle = joinWithDots(
    recommendation && describeRecommendation(recommendation),
    countNotBegun(analysis ? notBegunIn(analysis.declared).length : 0),
    "Plan replicates",
  );
  const lensCommands: Command[] = [
    { title: "Preview results", command: "simlens.previewResults", arguments: [study] },
    { title: "Plot results", command: "simlens.openPanel", arguments: [study] },
    { title: planTitle, command: "simlens.planReplicates", arguments: [study] },
  ];
  if (analysis && recommendation) {
    const { driver } = recommendation;
    const title = `Plot ${escapeVsCodeMarkup(measureNameOf(analysis, driver))}, which needs the most`;
    const measure = { kind: "measure", focus: { uri, measure: driver.measure } };
    lensCommands.push({ title, command: "simlens.openPanel", arguments: [measure] });
  }
  return lensCommands
    .filter(({ command }) => commands.includes(command))
    .map((command) => ({ range: spec.range(anchor), command }));
}

/** A click on a lens can be lost while the editor redraws it, so lenses are redrawn only when they would differ. */
export class ShownLenses {
  private readonly shown = new Map<string, string>();

  constructor(
    private readonly studies: Studies,
    private readonly commands: readonly string[],
  ) {}

  show(uri: string): CodeLens[] | null {
    const lenses = this.current(uri);
    this.shown.set(uri, JSON.stringify(lenses));
    return lenses;
  }

  /**
   * Whether any spec's lenses have changed since they were last shown or found outdated. A spec stays on the list, since
   * VS Code drops a redraw when the editor loses the focus, and the next change must then ask for another.
   */
  haveChanged(): boolean {
    const changed = [...this.shown].filter(([uri, lenses]) => lenses !== JSON.stringify(this.current(uri)));
    for (const [uri] of changed) this.show(uri);
    return changed.length > 0;
  }

  private current(uri: string): CodeLens[] | null {
    const spec = OpenSpec.of(this.studies.at(uri), uri);
    return spec ? codeLenses(spec, this.commands) : null;
  }
}
