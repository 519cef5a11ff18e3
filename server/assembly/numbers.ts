// Parses a decimal number straight from its bytes.

/** The host parses the rare number that is too long, too large or too small for the arithmetic here. */
declare function parseDigits(from: usize, to: usize): f64;

const PLUS: u32 = 0x2b;
const MINUS: u32 = 0x2d;
export const ZERO: u32 = 0x30;
const LOWER_E: u32 = 0x65;

/** Up to 10²², a power of ten is exact in a double. */
const MAX_POWER: i32 = 22;
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);
/** So many digits always fit in 64 bits. */
const MAX_DIGITS: u32 = 19;
/** The powers of ten as whole numbers. */
const WHOLE_POWERS = memory.data(8 * (MAX_DIGITS + 1), 8);
for (let power: u32 = 0; power <= MAX_DIGITS; power++) store<u64>(WHOLE_POWERS + 8 * power, u64(powerOfTen(power)));
/** From byte 16 + n on, 16 bytes of this table keep the last n bytes of a vector, for n from −16 to 32. */
const LAST_BYTES = memory.data<i64>([0, 0, 0, 0, -1, -1, -1, -1]);

function powerOfTen(power: u32): f64 {
  return load<f64>(POWERS_OF_TEN + 8 * power);
}

/** A bit for each of 16 bytes that is not a digit. */
function nonDigitsAt(at: usize): u32 {
  // Adding 0x76 takes the values from 10 up to a byte's top bit.
  return i8x16.bitmask(i8x16.add_sat_u(i8x16.sub(v128.load(at), i8x16.splat(0x30)), i8x16.splat(0x76)));
}

/** The value of the last `count` digits before `end`, or of the last 16. Neighbours are joined in pairs, three times. */
function valueBefore(end: usize, count: i32): u64 {
  const digits = v128.and(v128.and(v128.load(end - 16), i8x16.splat(0x0f)), v128.load(LAST_BYTES + 16 + count));
  const twos = i16x8.shr_u(i16x8.mul(digits, i16x8.splat((10 << 8) | 1)), 8);
  const fours = i32x4.dot_i16x8_s(twos, i32x4.splat((1 << 16) | 100));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), i32x4.splat((1 << 16) | 10_000));
  return u64(u32(i32x4.extract_lane(eights, 0))) * 100_000_000 + u64(u32(i32x4.extract_lane(eights, 1)));
}

/** The upper half of a double's digits. The factor is 2²⁷ + 1, and the products of such halves are exact. */
function highHalf(value: f64): f64 {
  const split = value * 134_217_729;
  return split - (split - value);
}

/** Divides in twice a double's precision. Python writes 17 digits and numpy 19, which is more than one holds exactly. */
function longQuotient(digits: u64, divisor: f64): f64 {
  const high = f64(digits);
  const low = f64(i64(digits - u64(high)));
  const quotient = high / divisor;
  const product = quotient * divisor;
  // Dekker's exact multiplication gives the rounding error of that product.
  const a = highHalf(quotient);
  const b = highHalf(divisor);
  const error = a * b - product + a * (divisor - b) + (quotient - a) * b + (quotient - a) * (divisor - b);
  return quotient + (high - product - error + low) / divisor;
}

/** The exponent that fills the bytes from `at` to `to`, as in `e-05`, or NaN. */
function exponentIn(at: usize, to: usize): f64 {
  if ((load<u8>(at++) | 0x20) != LOWER_E) return NaN;
  const sign: u32 = load<u8>(at);
  if (sign == MINUS || sign == PLUS) at++;
  if (at >= to) return NaN;
  let exponent: f64 = 0;
  for (; at < to; at++) {
    const digit: u32 = load<u8>(at) - ZERO;
    if (digit > 9) return NaN;
    exponent = 10 * exponent + f64(digit);
  }
  return sign == MINUS ? -exponent : exponent;
}

/** The number that fills the bytes from `from` to `to`, or NaN. The byte at `to` must be no part of a number. */
export function numberIn(from: usize, to: usize, decimalMark: i32): f64 {
  const isNegative = load<u8>(from) == MINUS;
  const first = from + usize(isNegative);
  let at = first;
  let whole: u64 = 0;
  for (let digit: u32 = load<u8>(at) - ZERO; digit <= 9; digit = load<u8>(++at) - ZERO) whole = 10 * whole + digit;
  const wholeDigits = u32(at - first);
  let places: u32 = 0;
  let digits = whole;
  let fits = wholeDigits <= MAX_DIGITS;
  if (i32(load<u8>(at)) == decimalMark) {
    at++;
    places = ctz(inline.always(nonDigitsAt(at)) | (inline.always(nonDigitsAt(at + 16)) << 16));
    at += places;
    const leading = inline.always(valueBefore(at - 16, i32(places) - 16));
    digits = leading * 10_000_000_000_000_000 + inline.always(valueBefore(at, places));
    fits = wholeDigits + places <= MAX_DIGITS;
    // Zeros that lead, as in 0.000123, take no room.
    if (fits) digits += whole * load<u64>(WHOLE_POWERS + 8 * places);
    else fits = wholeDigits <= 1 && whole == 0 && leading < 1000;
  }
  if (wholeDigits + places == 0) return NaN;

  let power = i32(places);
  if (at != to) {
    const exponent = exponentIn(at, to);
    if (isNaN(exponent)) return NaN;
    fits = fits && abs(exponent) < 100;
    if (fits) power -= i32(exponent);
  }
  let value: f64;
  if (!fits || u32(power) > u32(MAX_POWER)) value = parseDigits(first, to);
  // One exact whole number over one exact power of ten is rounded only once, and so correctly.
  else if (digits >> 53 == 0) value = f64(i64(digits)) / powerOfTen(power);
  else value = longQuotient(digits, powerOfTen(power));
  return reinterpret<f64>(reinterpret<u64>(value) | (u64(isNegative) << 63));
}
