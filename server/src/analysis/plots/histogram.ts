import type { Answer } from "../../protocol/messages";
import { roundStep, type Extent, type HistogramFacet, type HistogramPlot } from "../../protocol/replicate-plots";
import type { Cell } from "../../protocol/result";
import { countBelow } from "../../stats/quantile";
import type { Analysis } from "../analysis";
import type { Sample } from "../sample";
import type { Task } from "../task";
import { finiteOrNull } from "../verdict";
import { bulkOf, extentOf } from "./extent";
import { lackingRoles, NO_SCENARIO, Scene } from "./scene";

const MOST_BINS = 100;

/** Round edges. Rounding the width up leaves from 1.6 to 4 times the cube root of the count, about Rice's rule. */
function edgesOver([low, high]: Extent, count: number): number[] {
  const width = roundStep((high - low) / Math.min(MOST_BINS, 4 * Math.cbrt(Math.max(1, count))));
  const [first, last] = [Math.floor(low / width) - 1, Math.floor(high / width) + 2];
  // Without the noise of binary fractions, so that an estimate of 0.3 lies on the edge of that name.
  const edges = Array.from({ length: last - first + 1 }, (_, i) => Number(((first + i) * width).toPrecision(15)));
  return edges.filter((_, i) => !(edges[i + 1] <= low || edges[i - 1] > high));
}

function countInto(edges: number[], values: Float64Array): Pick<HistogramFacet, "below" | "counts" | "above"> {
  const counts = new Uint32Array(edges.length + 1);
  for (const value of values) {
    const below = countBelow(edges, value);
    counts[edges[below] === value ? below + 1 : below]++;
  }
  return { below: counts[0], counts: [...counts.subarray(1, -1)], above: counts[edges.length] };
}

/** Each method's estimates, on bins that they share. */
export function* histogramPlot(analysis: Analysis, wanted: Cell): Task<Answer<HistogramPlot>> {
  const scene = Scene.of(analysis, wanted);
  if (!scene) return NO_SCENARIO;
  const lacking = lackingRoles(analysis, "estimate");
  if (lacking) return lacking;

  const samples: Sample[] = [];
  const bulk = [scene.truth.truth];
  for (const cell of scene.scenario.cells) {
    const sample = scene.sample({ cell }, scene.estimates);
    samples.push(sample);
    yield;
    bulk.push(...bulkOf(scene.estimates(sample).values, scene.outlierPositions(sample.sides[0])));
  }
  const edges = edgesOver(extentOf(bulk), Math.max(...samples.map(({ size }) => size)));
  const facets: HistogramFacet[] = [];
  for (const sample of samples) {
    yield;
    const { mean, standardError, values } = scene.estimates(sample);
    const value = sample.size > 0 ? finiteOrNull(mean) : null;
    facets.push({
      ...scene.facet(sample),
      mean: { value, mce: finiteOrNull(standardError) },
      ...countInto(edges, values),
    });
  }
  return { ok: true, value: { ...scene.truth, edges, facets } };
}
