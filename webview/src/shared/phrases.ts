// Wording that the pages share with the tree and the palette.
import { cellLabel, formatCount, plural } from "../../../server/src/protocol/format";
import { type Factors, isBeyondError, type Result } from "../../../server/src/protocol/result";
import type { Growth, StudyPlan } from "../../../server/src/protocol/views";

export const joined = (...parts: (string | false | null)[]): string => parts.filter(Boolean).join(" · ");

/** "z = 3.21, beyond MC error". Null unless the result is a comparison. */
export function describeZ({ z }: Pick<Result, "z">): string | null {
  return z === null ? null : `z = ${z.toFixed(2)}, ${isBeyondError({ z }) ? "beyond" : "within"} MC error`;
}

/** "2,151 (1,720–2,610)". An unsure result has no R⁺ yet, only an R at which to look again. */
export function describeRequired({ status, required, requiredRange }: Result): string | null {
  if (required === null) return null;
  if (status === "unsure") return `unknown until R = ${formatCount(required)}`;
  const range = requiredRange && requiredRange[0] < requiredRange[1] && requiredRange.map(formatCount).join("–");
  return formatCount(required) + (range ? ` (${range})` : "");
}

/** What meets every target, and what it would save to stop each scenario at its own need. Null when none is open. */
export function describeStudyPlan({ launch, driver, more }: StudyPlan, factors: Factors): [string, string] | null {
  if (launch === null || !driver) return null;
  const cause = [driver.measure, cellLabel(driver, factors)].filter(Boolean).join(", ");
  const aim = driver.status === "unsure" ? "Look again at" : "To meet every target, run to";
  const margin = driver.status === "unsure" ? "" : "R⁺ with a margin, ";
  const saved = more.uniform - more.tailored;
  const saving = `; ${formatCount(more.tailored)} if each scenario stops at its own need, which saves ${formatCount(saved)}`;
  return [
    `${aim} R = ${formatCount(launch)} (${margin}for ${cause})`,
    `${plural(more.uniform, "more replicate")} in all${saved > 0 ? saving : ""}`,
  ];
}

const TIME_UNITS = [
  { name: "s", seconds: 1 },
  { name: "min", seconds: 60 },
  { name: "h", seconds: 3600 },
  { name: "days", seconds: 86_400 },
];

/** "12 replicates/s · about 3 min left". */
export function describeGrowth({ perSecond, secondsLeft }: Growth): string {
  const per = TIME_UNITS.slice(0, 2).find(({ seconds }) => perSecond * seconds >= 1) ?? TIME_UNITS[2];
  const rate = Number((perSecond * per.seconds).toPrecision(2));
  const pace = `${rate < 10 ? rate : formatCount(rate)} replicates/${per.name}`;
  if (!secondsLeft) return pace;
  const unit = TIME_UNITS.findLast(({ seconds }) => secondsLeft >= 2 * seconds) ?? TIME_UNITS[0];
  return joined(pace, `about ${formatCount(Math.max(1, secondsLeft / unit.seconds))} ${unit.name} left`);
}
