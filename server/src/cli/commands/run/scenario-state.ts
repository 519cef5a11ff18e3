// What the planning of a batch needs to know, of one scenario of a design or of a study that is run as a whole.
import { group, max, min, sum } from "d3-array";
import {
  awaitsResults,
  cellsOf,
  neededMembers,
  runsOf,
  settingFactorsOf,
  type Analysis,
  type DetailedResult,
} from "../../../analysis";
import { isOpen, type Cell, type Factors, type Result } from "../../../protocol/result";
import type { Study } from "../../../spec/study";

export interface OpenResult {
  result: Result;
  /** Why no number of replicates can settle it, as for a mixed cell. */
  objection?: string;
  /** For a result across scenarios, how far this one has been run beyond the least-run of them. */
  lead: number;
}

export interface ScenarioState {
  factors: Factors;
  open: OpenResult[];
  /** True while a scenario, method or estimand that should have rows has none. */
  lacksRows: boolean;
  /** The most replicates that any of its cells has had. */
  runs: number;
  usableRows: number;
  /** The highest replicate number used so far. With the `cluster` role, it is clusters that are numbered. */
  lastNumber: number;
}

type Members = ReturnType<typeof cellsOf>;

/** Shards may each number from 1, so a cell's count of rows can exceed its ids. */
function countsOf(analysis: Analysis, members: Members): Pick<ScenarioState, "runs" | "usableRows" | "lastNumber"> {
  const runs = max(members, (member) => runsOf(analysis, member).runs) ?? 0;
  const highestId = max(members, ({ cell: { size, ids, clusters } }) =>
    (clusters ?? ids)?.head(size).reduce((a, b) => Math.max(a, b), clusters ? 0 : size),
  );
  const usableRows = sum(members, ({ cell }) => cell.size - cell.failedCount);
  return { runs, usableRows, lastNumber: Math.max(runs, highestId ?? 0) };
}

function openResultsOf({ byMeasure }: Analysis): DetailedResult[] {
  return [...byMeasure.values()].flat().filter(({ result }) => isOpen(result));
}

function openResultOf({ result, verdictInputs: { objection } }: DetailedResult, lead = 0): OpenResult {
  return { result, objection: objection?.isPermanent ? objection.text : undefined, lead };
}

export function stateOfStudy(analysis: Analysis): ScenarioState {
  const { study, dataset, design, factors } = analysis;
  const counts = countsOf(analysis, cellsOf(design.scenarios));
  return {
    ...counts,
    factors,
    open: openResultsOf(analysis).map((detailed) => openResultOf(detailed)),
    lacksRows: awaitsResults(analysis),
    lastNumber: Math.max(counts.lastNumber, study.cluster.length > 0 ? 0 : dataset.highestIdLeftOut),
  };
}

/** Whether some target rests on several scenarios, so that none can be judged alone. */
export function hasTargetAcrossScenarios(study: Study): boolean {
  const factors = settingFactorsOf(study);
  return study.measures.some(({ target, across }) => target && across?.some((factor) => factors.includes(factor)));
}

/** Each scenario that tasks are run for. Without a design there is one, with no levels, which is the whole study. */
export function scenariosToRun(analysis: Analysis): { levels: Cell; state: () => ScenarioState }[] {
  const { study, design, declared, factors } = analysis;
  if (!study.design) return [{ levels: {}, state: () => stateOfStudy(analysis) }];

  const settingOf = ({ cell }: Members[number]): string => cell.settingKey;
  const membersBySetting = group(cellsOf(design.scenarios), settingOf);
  const runsAt = (setting: string): number =>
    max(membersBySetting.get(setting) ?? [], (member) => runsOf(analysis, member).runs) ?? 0;
  const needs = openResultsOf(analysis).flatMap((detailed) => {
    const settings = [...new Set(neededMembers(analysis, detailed).map(settingOf))];
    const leastRuns = min(settings, runsAt) ?? 0;
    return settings.map((setting) => ({ setting, open: openResultOf(detailed, runsAt(setting) - leastRuns) }));
  });
  const needsBySetting = group(needs, ({ setting }) => setting);
  return declared.scenarios.map(({ levels, settingKey = "" }) => ({
    levels,
    state: () => ({
      ...countsOf(analysis, membersBySetting.get(settingKey) ?? []),
      factors,
      open: needsBySetting.get(settingKey)?.map(({ open }) => open) ?? [],
      lacksRows: !membersBySetting.has(settingKey),
    }),
  }));
}
