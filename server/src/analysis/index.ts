// All that the layers above may use of the analysis. `analyse` makes an `Analysis`, and the rest answer questions of one.
export { allFactorsOf } from "./all-factors";
export { analyse } from "./analyse";
export type { Analysis } from "./analysis";
export type { CheckedCell } from "./checks/check";
export { failedReplicates } from "./checks/failed-replicates";
export { describeLackOfSe, worstSkipOf } from "./checks/missing-values";
export { describeSources, mixedCellsOf } from "./checks/mixed-cell";
export { outlier } from "./checks/outlier";
export { cellsWithTies } from "./checks/p-equals-alpha";
export { repeatedResults } from "./checks/repeated-results";
export { awaitsResults, hasResults, lacksListedLevel } from "./completeness";
export { describeNotBegunIn, notBegunIn, type DeclaredScenario } from "./declared-design";
export { describeDesign } from "./describe-design";
export {
  countLevels,
  factorsOf,
  levelsOf,
  settingFactorsOf,
  settingKeyOf,
  type CellOrPair,
  type Scenario,
} from "./design";
export { writeDesignFix } from "./design-fix";
export type { DetailedResult } from "./detailed-result";
export { AnalysisCache } from "./estimate/cache";
export { cellName, factorName, levelName, levelsName, methodName } from "./display-names";
export { absentLevels } from "./figures/absent-levels";
export { figureData } from "./figures/registry";
export { findingsAmong } from "./findings";
export { measureNameOf, nameOf, nameWithKey, titleOf } from "./measure-names";
export { isProportion, nominalOf } from "./nominal";
export { assumedNeed } from "./planning/assumed-need";
export { bgpOf, bgpPlot } from "./planning/bgp";
export { planMeasure, planStudy } from "./planning/plan";
export { cellsOf, neededMembers, runsOf } from "./planning/runs";
export { planWithoutResults } from "./planning/without-results";
export { resultGrid } from "./plots/grid";
export { histogramPlot } from "./plots/histogram";
export { nominalOfResult } from "./plots/nominal-of-result";
export { pairPlot } from "./plots/pair";
export { runningPlot } from "./plots/running";
export { sePlot } from "./plots/standard-errors";
export { zipPlot } from "./plots/zip";
export { projectedMce, runsPerUsable } from "../stats/mce-formulas";
