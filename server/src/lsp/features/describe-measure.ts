// Writes the Markdown that hovers and inlay hints show for one of the spec's measures.
import { describeNotBegunIn, measureNameOf, nameWithKey, WorstResults, type Analysis } from "../../analysis";
import { explainRecommendation } from "../../format/explanation";
import { cellLabel } from "../../format/labels";
import { formatCount, formatMceOf, formatNumber, formatValue, plural } from "../../format/numbers";
import { describeRecommendation, LOOK_AGAIN } from "../../format/recommendation";
import { recommendationFor, type Recommendation } from "../../protocol/recommendation";
import { countByStatus, STATUSES, type Factors, type Result, type Unit } from "../../protocol/result";
import { builtInMeasureNamed, type PartialSpec } from "../../spec/partial/partial-spec";
import { describeBuiltIn } from "./describe";
import { MCE_METHOD_DOCS } from "./glossary";
import { escapeMarkdown, paragraphs, table } from "./markdown";
import type { OpenSpec } from "./open-spec";

const MAX_CELLS = 6;
const OWN_SETTINGS = ["across", "where", "level", "null_value", "alternative", "if_failed"];

const countText = (value: number | null): string => (value === null ? "–" : formatCount(value));

function runToText(result: Result): string {
  const recommendation = recommendationFor([result]);
  if (!recommendation) return "–";
  return formatCount(recommendation.runTo) + (recommendation.isStage ? `, ${LOOK_AGAIN}` : "");
}

function cellTable(results: readonly Result[], unit: Unit, factors: Factors): string {
  const columns: [title: string, isShown: boolean, text: (result: Result) => string][] = [
    ["Cell", cellLabel(results[0], factors) !== "", (result) => escapeMarkdown(cellLabel(result, factors))],
    ["Value", true, (result) => formatValue(result, unit)],
    ["MCE", true, (result) => escapeMarkdown(formatMceOf(result, unit))],
    ["Target", results.some(({ target }) => target !== null), ({ target }) => formatNumber(target, unit)],
    ["Present", true, ({ present }) => countText(present)],
    ["Failed", true, ({ failed }) => countText(failed)],
    ["Used", true, ({ replicates }) => countText(replicates)],
    ["Verdict", results.some(({ status }) => status !== "none"), ({ status }) => (status === "none" ? "–" : status)],
    ["Run to", recommendationFor(results) !== null, runToText],
  ];
  const shown = columns.filter(([, isShown]) => isShown);
  return table(
    shown.map(([title]) => title),
    results.map((result) => shown.map(([, , text]) => text(result))),
  );
}

function describeCells(results: Result[], unit: Unit, factors: Factors): string {
  const counts = countByStatus(results);
  const judged = STATUSES.filter((status) => status !== "none" && counts[status] > 0);
  const verdicts = judged.map((status) => `${countText(counts[status])} ${status}`).join(", ");
  const worst = new WorstResults(MAX_CELLS, (result: Result) => result).addAll(results).sorted();
  const { planned } = worst[0];
  const reasons = new Set(worst.flatMap(({ reason }) => reason ?? []));
  return paragraphs(
    `${plural(results.length, "cell")}${verdicts && `: ${verdicts}`}.` +
      (planned === null ? "" : ` Planned R: ${countText(planned)}.`) +
      (results.length > MAX_CELLS ? ` The ${verdicts ? "worst" : "first"} ${MAX_CELLS}:` : ""),
    cellTable(worst, unit, factors),
    ...[...reasons].map((reason) => `Unsure because ${escapeMarkdown(reason)}.`),
  );
}

function describeAdvice(recommendation: Recommendation, analysis: Analysis): string {
  const driver = { ...recommendation.driver, measure: measureNameOf(analysis, recommendation.driver) };
  const reasons = explainRecommendation({ ...recommendation, driver }, analysis.factors).map(escapeMarkdown);
  return [`**${describeRecommendation(recommendation)}.**`, ...reasons].join(" ");
}

/**
 * Describes a measure's definition and its worst cells. Returns undefined when the name is not built in and has no `of`
 * yet.
 */
export function describeMeasure(spec: OpenSpec, partialSpec: PartialSpec, name: string): string | undefined {
  const { analysis, isStale } = spec;
  const definition = partialSpec.definitionOf(name);
  const builtInMeasure = builtInMeasureNamed(definition);
  if (!builtInMeasure && definition === name && partialSpec.under("measures", name, "of").length === 0)
    return undefined;
  const measure = analysis?.study.measures.find((candidate) => candidate.name === name);
  const results = analysis?.byMeasure.get(name)?.map(({ result }) => result) ?? [];
  const method = isStale ? undefined : measure?.mce;
  const comparison = partialSpec.texts("measures", name, "compare").at(0);
  const qualifiers = [
    ...(comparison === undefined ? [] : [`as a ${comparison} between methods`]),
    ...OWN_SETTINGS.flatMap((key) => {
      const texts = partialSpec.texts("measures", name, key);
      return texts.length > 0 ? [`${key} ${texts.join(" and ")}`] : [];
    }),
  ];
  const heading = analysis && measure && !isStale ? nameWithKey(analysis, measure) : name;
  const title = [`**${escapeMarkdown(heading)}**`, ...qualifiers.map(escapeMarkdown)].join(", ");
  const mceFormula = method === "formula" ? builtInMeasure?.formulas.mce : undefined;
  const recommendation = analysis && !isStale && recommendationFor(results) && analysis.recommendation;
  const notBegun = analysis && !isStale && describeNotBegunIn(analysis.declared);
  // A hover shows only about ten lines, and the cells should be among them.
  return paragraphs(
    recommendation ? describeAdvice(recommendation, analysis) : undefined,
    notBegun ? `**${notBegun}.**` : undefined,
    `${title}: ${builtInMeasure ? describeBuiltIn(builtInMeasure, mceFormula) : escapeMarkdown(definition)}`,
    method && !mceFormula && `MCE method: \`${method}\`. ${MCE_METHOD_DOCS[method]}`,
    isStale && results.length > 0 && "**Stale:** these are the last good figures, from before an edit or an error.",
    analysis && measure && results.length > 0
      ? describeCells(results, measure.unit, analysis.factors)
      : "No results yet.",
  );
}
