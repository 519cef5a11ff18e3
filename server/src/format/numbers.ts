import type { Result, Unit } from "../protocol/result";

const NO_VALUE = "–";
const scaled = (value: number, unit: Unit): number => (unit === "percent" ? value * 100 : value);
const suffix = (unit: Unit): string => (unit === "percent" ? "%" : "");

/** Writes a count as 12,345. The first call of `toLocaleString` would cost more than a small study's whole analysis. */
export function formatCount(count: number): string {
  if (count >= 1e15) return count.toExponential(1);
  const digits = String(Math.round(count));
  return digits.length > 3 ? digits.replace(/\B(?=(\d{3})+$)/g, ",") : digits;
}

/** Writes a count with its noun, as in "1 cell" and "3 cells". */
export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Rounds up to two significant digits: 2,151 becomes 2,200. */
export function roundUp(count: number): number {
  const step = 10 ** Math.max(0, Math.floor(Math.log10(count)) - 1);
  return Math.ceil(count / step) * step;
}

/** Writes a number that has no MCE, such as a target, without trailing zeros. */
export function formatNumber(value: number | null, unit: Unit = "number", digits = 3): string {
  return value === null ? NO_VALUE : `${Number(scaled(value, unit).toPrecision(digits))}${suffix(unit)}`;
}

/** Writes a ratio as "3.2 times". A ratio to 0, or of something undefined, gets words in place of a number. */
export function formatTimes(factor: number): string {
  if (Number.isFinite(factor)) return `${formatNumber(factor, "number", 2)} times`;
  return factor === Infinity ? "many times" : "an unknown number of times";
}

/** Returns the power of ten of a number's first digit, after rounding the number to `digits` significant digits. */
export function leadingPower(value: number, digits: number): number {
  // Writing the number out is slow, and is needed only where rounding may carry it to a power of ten.
  const logarithm = Math.log10(Math.abs(value));
  const power = Math.floor(logarithm);
  if (logarithm - power > 1e-9 && logarithm - power < 0.97) return power;
  return Number(value.toExponential(digits - 1).split("e")[1]);
}

/** Writes a number rounded at the digit worth 10^power. Very large and very small numbers get an exponent. */
export function roundAt(value: number, power: number): string {
  const unit = 10 ** power;
  const rounded = Math.round(value / unit) * unit;
  if (power >= -9 && Math.abs(value) < 1e15)
    return (rounded === 0 || power > 0 ? rounded : value).toFixed(Math.max(0, -power));
  return rounded === 0 ? "0" : value.toExponential(Math.min(15, Math.max(0, leadingPower(rounded, 15) - power)));
}

/**
 * Writes an MCE to two significant digits, or to more if it is over its target and would not look so. An estimate of 0
 * says only that no variation has been seen yet, so it is written as "unknown".
 */
export function formatMce(mce: number | null, unit: Unit, target: number | null = null): string {
  if (mce === null || !Number.isFinite(mce)) return NO_VALUE;
  if (mce === 0) return "unknown";
  let digits = 2;
  while (digits < 6 && target !== null && mce > target && Number(mce.toPrecision(digits)) <= target) digits++;
  const shown = scaled(mce, unit);
  return roundAt(shown, leadingPower(shown, digits) - digits + 1) + suffix(unit);
}

/** Writes a result's MCE. Where no variation was seen and the target is still met, the target is what is known of it. */
export function formatMceOf({ mce, target, status }: Pick<Result, "mce" | "target" | "status">, unit: Unit): string {
  return mce === 0 && status === "met" ? `<${formatNumber(target, unit)}` : formatMce(mce, unit, target);
}

/**
 * Returns the power of ten of a value's last digit worth showing: that of the MCE's first digit, or of its second when
 * the first is 1. This is a convention for display, and no result depends on it.
 */
export function lastUsefulPower(mce: number): number {
  // From 1.95 on, an MCE is written as 2.0 or more.
  return Math.floor(Math.log10(mce / 1.95));
}

/**
 * Whether an MCE can decide how many digits of its value to show. It cannot when it is 0, or is only floating-point
 * error, as for an interval of constant width. The bound of 1e-14 is a judgement: about 45 times a double's precision.
 */
export function mceDecidesDigits(mce: number, value: number): boolean {
  return mce > 1e-14 * Math.abs(value);
}

/** Writes a value with no more digits than its MCE supports. */
export function formatValue({ value, mce }: Pick<Result, "value" | "mce">, unit: Unit): string {
  if (value === null || mce === null || !mceDecidesDigits(mce, value)) return formatNumber(value, unit, 4);
  return roundAt(scaled(value, unit), lastUsefulPower(scaled(mce, unit))) + suffix(unit);
}

/** Replaces the hyphens of negative numbers with true minus signs. */
export function withMinusSigns(number: string): string {
  return number.replace(/(?<=^|[e( ])-(?=\.?\d)/g, "−");
}
