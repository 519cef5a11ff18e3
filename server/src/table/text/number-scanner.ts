const [ZERO, POINT, PLUS, MINUS, LOWER_E] = [0x30, 0x2e, 0x2b, 0x2d, 0x65];

/** Up to 10²², a power of ten is exact in a double. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Under these, a whole number stays exact after one more digit, or four. */
const ROOM_FOR_ONE = 9e14;
const ROOM_FOR_FOUR = 9e11;

/** What rounding took from the product a × b, by Dekker's splitting of each into halves. */
function productError(a: number, b: number): number {
  const splitA = a * 134_217_729;
  const highA = splitA - (splitA - a);
  const splitB = b * 134_217_729;
  const highB = splitB - (splitB - b);
  return highA * highB - a * b + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

/** (head × 10^tailDigits + tail) / divisor, in twice a double's precision. Python writes 17 digits, and numpy 19. */
function longQuotient(head: number, tail: number, tailDigits: number, divisor: number): number {
  const high = head * POWERS[tailDigits];
  const low = productError(head, POWERS[tailDigits]) + tail;
  const quotient = high / divisor;
  return quotient + (high - quotient * divisor - productError(quotient, divisor) + low) / divisor;
}

/**
 * Reads a decimal number at `start` into `out[row]` without making a string, and returns where it ends; or −1 if no
 * number starts there. The bytes must end in a line feed.
 */
export function scanNumber(
  bytes: Buffer,
  view: DataView,
  start: number,
  mark: number,
  out: Float64Array,
  row: number,
): number {
  const isNegative = bytes[start] === MINUS;
  const first = isNegative ? start + 1 : start;
  let at = first;
  let head = 0;
  let digit = bytes[at] - ZERO;
  for (; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) {
    if (head >= ROOM_FOR_ONE) return -1;
    head = head * 10 + digit;
  }

  let power = 0;
  let tail = 0;
  let tailDigits = 0;
  if (digit === mark - ZERO) {
    const fraction = ++at;
    // Four digits at a time: test that all four bytes are digits, then add up neighbours in pairs.
    for (const last = bytes.length - 4; at <= last && head < ROOM_FOR_FOUR; at += 4) {
      const word = view.getInt32(at, true);
      const digits = (word - 0x30303030) | 0;
      if (((word + 0x46464646) | digits) & 0x80808080) break;
      const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
      head = head * 10_000 + ((pairs & 0xff) * 100 + (pairs >>> 16));
    }
    for (digit = bytes[at] - ZERO; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) {
      if (head < ROOM_FOR_ONE) head = head * 10 + digit;
      else if (++tailDigits <= 8) tail = tail * 10 + digit;
    }
    if (at === first + 1) return -1;
    power = fraction - at;
  } else if (at === first) return -1;

  if ((bytes[at] | 0x20) === LOWER_E) {
    const sign = bytes[++at];
    if (sign === MINUS || sign === PLUS) at++;
    const digitsStart = at;
    let exponent = 0;
    for (digit = bytes[at] - ZERO; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) exponent = exponent * 10 + digit;
    if (at === digitsStart || at > digitsStart + 4) return -1;
    power += sign === MINUS ? -exponent : exponent;
  }

  let value: number;
  if (power > 0 || power < -22 || tailDigits > 8) {
    const text = bytes.toString("latin1", first, at);
    value = Number(mark === POINT ? text : text.replace(",", "."));
  } else value = tailDigits === 0 ? head / POWERS[-power] : longQuotient(head, tail, tailDigits, POWERS[-power]);
  out[row] = isNegative ? -value : value;
  return at;
}
