import { least } from "d3-array";
import type { InlayHint, Range } from "vscode-languageserver";
import { notBegunIn, type Analysis } from "../../analysis";
import { soFar } from "../../format/not-begun";
import { formatCount, formatMceOf, formatValue } from "../../format/numbers";
import { joinWithDots } from "../../format/phrases";
import { describeRecommendation } from "../../format/recommendation";
import { recommendationFor } from "../../protocol/recommendation";
import { worstFirst, type Result, type Unit } from "../../protocol/result";
import { PartialSpec } from "../../spec/partial/partial-spec";
import type { Measure } from "../../spec/study";
import { describeDesignProgress, designProgressLabel } from "./describe-design";
import { describeMeasure } from "./describe-measure";
import { markdownContent } from "./markdown";
import type { OpenSpec } from "./open-spec";

/** Writes "94.3% ± 0.73%". An MCE that is not a positive number cannot follow a ±. */
function valueWithMce(result: Result, unit: Unit): string {
  const [value, mce] = [formatValue(result, unit), formatMceOf(result, unit)];
  return result.mce === 0 ? `${value} (MCE ${mce})` : `${value} ± ${mce}`;
}

/**
 * Writes a label such as "Run to 2,300 · 94.3% ± 0.73% · short · worst of 4". The figure is the whole study's, as in
 * the warning on the same line. Without a verdict, the worst cell is the one with the largest MCE.
 */
function hintLabel(analysis: Analysis, { name, unit }: Measure, isStale: boolean, prefix: string): string | undefined {
  const results = analysis.byMeasure.get(name)?.map(({ result }) => result) ?? [];
  const worst = least(results, (a, b) => worstFirst(a, b) || (b.mce ?? 0) - (a.mce ?? 0));
  if (!worst) return undefined;
  const { status } = worst;
  const verdict = status === "met" ? soFar(status, notBegunIn(analysis.declared).length) : status !== "none" && status;
  const recommendation = !isStale && recommendationFor(results) && analysis.recommendation;
  return joinWithDots(
    recommendation && describeRecommendation(recommendation),
    prefix + valueWithMce(worst, unit),
    isStale ? "stale" : verdict,
    results.length > 1 && `${verdict ? "worst" : "largest MCE"} of ${formatCount(results.length)}`,
  );
}

function hintAtEndOf({ document }: OpenSpec, line: number, label: string, tooltip: string | undefined): InlayHint {
  const text = document.getText({ start: { line, character: 0 }, end: { line: line + 1, character: 0 } });
  return {
    position: { line, character: text.replace(/[\r\n]+$/, "").length },
    label,
    tooltip: tooltip === undefined ? undefined : markdownContent(tooltip),
    paddingLeft: true,
  };
}

function designHints(spec: OpenSpec, { start, end }: Range): InlayHint[] {
  const [design, label] = [spec.analysis?.study.design, designProgressLabel(spec)];
  if (!design || !label) return [];
  const line = design.span.start.line - 1;
  return line < start.line || line > end.line ? [] : [hintAtEndOf(spec, line, label, describeDesignProgress(spec))];
}

/**
 * Shows each measure's value ± MCE at the end of its line. When the spec lists no measures, the default ones that have
 * targets are shown on the `results` line.
 */
function measureHints(spec: OpenSpec, { start, end }: Range): InlayHint[] {
  const { analysis, document } = spec;
  if (!analysis) return [];
  const partialSpec = new PartialSpec(spec.text);
  const keys = new Map(partialSpec.keys("measures").map((word) => [word.text, word]));
  const resultsKey = keys.size === 0 ? partialSpec.keys().find(({ text }) => text === "results") : undefined;
  const measureLines = analysis.study.measures.flatMap((measure) => {
    const word = keys.get(measure.name) ?? (measure.target && resultsKey);
    return word ? [{ measure, line: document.positionAt(word.start).line }] : [];
  });

  return measureLines.flatMap(({ measure, line }, i): InlayHint[] => {
    if (line < start.line || line > end.line) return [];
    const sharesLine = measureLines[i - 1]?.line === line || measureLines[i + 1]?.line === line;
    const label = hintLabel(analysis, measure, spec.isStale, resultsKey || sharesLine ? `${measure.name} ` : "");
    return label ? [hintAtEndOf(spec, line, label, describeMeasure(spec, partialSpec, measure.name))] : [];
  });
}

export function inlayHints(spec: OpenSpec, range: Range): InlayHint[] {
  return [...designHints(spec, range), ...measureHints(spec, range)];
}
