// Finds where the fields of regular lines end, 64 bytes at a time. A mask has one bit for each of those bytes.

const LINE_FEED: u32 = 0x0a;
export const CARRIAGE_RETURN: u32 = 0x0d;
const SPACE: u32 = 0x20;
export const QUOTE: u32 = 0x22;
const HASH_SIGN: u32 = 0x23;
/** The first byte of UTF-8's byte-order mark. */
const BYTE_ORDER_MARK_START: u32 = 0xef;

function maskOf(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  return u64(low) | (u64(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16)) << 32);
}

function maskOfByte(at: usize, byte: u32): u64 {
  const bytes = i8x16.splat(i8(byte));
  return inline.always(
    maskOf(
      i8x16.eq(v128.load(at), bytes),
      i8x16.eq(v128.load(at, 16), bytes),
      i8x16.eq(v128.load(at, 32), bytes),
      i8x16.eq(v128.load(at, 48), bytes),
    ),
  );
}

function maskOfControls(at: usize): u64 {
  // Adding this takes every byte from the space up to its top bit.
  const step = i8x16.splat(i8(0x80 - SPACE));
  return ~inline.always(
    maskOf(
      i8x16.add_sat_u(v128.load(at), step),
      i8x16.add_sat_u(v128.load(at, 16), step),
      i8x16.add_sat_u(v128.load(at, 32), step),
      i8x16.add_sat_u(v128.load(at, 48), step),
    ),
  );
}

/** Sets each bit that has an odd number of set bits at or below it. */
function runningParity(mask: u64): u64 {
  mask ^= mask << 1;
  mask ^= mask << 2;
  mask ^= mask << 4;
  mask ^= mask << 8;
  mask ^= mask << 16;
  return mask ^ (mask << 32);
}

/** The bytes that follow those of `mask`, given the same mask of the 64 bytes before. */
function after(mask: u64, earlier: u64): u64 {
  return (mask << 1) | (earlier >> 63);
}

/** Lists the address of each byte of a mask. It writes four at a time, to have fewer branches that are hard to predict. */
function listBytes(list: usize, at: usize, mask: u64): void {
  do {
    store<u32>(list, at + u32(ctz(mask)));
    store<u32>(list, at + u32(ctz((mask &= mask - 1))), 4);
    store<u32>(list, at + u32(ctz((mask &= mask - 1))), 8);
    store<u32>(list, at + u32(ctz((mask &= mask - 1))), 12);
    list += 16;
  } while ((mask &= mask - 1) != 0);
}

/** Whether the line starts as a comment or an empty row might, or with a byte-order mark. */
function mayBeCommentOrBlank(at: usize, separator: u32): bool {
  const first: u32 = load<u8>(at + usize(load<u8>(at) == QUOTE));
  return first <= HASH_SIGN || first == BYTE_ORDER_MARK_START || first == separator;
}

/**
 * Lists in `ends` the address before `at`, and then that of the separator or line feed after each field. Returns the
 * number of lines, which stops at `maxRows` or before the first that is not regular. A regular line has `width` fields,
 * quotes only around a whole field, and no control character. A zero byte must follow the text.
 */
export function findFields(ends: usize, at: usize, width: u32, separator: u32, maxRows: u32): u32 {
  store<u32>(ends, at - 1);
  let lineStart = at;
  let rows: u32 = 0;
  let fieldCount: u32 = 0;
  let earlierQuoted: u64 = 0;
  let earlierClosings: u64 = 0;
  let earlierReturns: u64 = 0;
  let earlierEnds: u64 = u64(1) << 63;
  for (; fieldCount < (rows + 1) * width; at += 64) {
    const quotes = inline.always(maskOfByte(at, QUOTE));
    const lineFeeds = inline.always(maskOfByte(at, LINE_FEED));
    const controls = inline.always(maskOfControls(at));
    const returns = controls == lineFeeds ? 0 : inline.always(maskOfByte(at, CARRIAGE_RETURN));
    // This covers each opening quote and the text after it, but not the closing quote.
    const quoted = inline.always(runningParity(quotes)) ^ u64(i64(earlierQuoted) >> 63);
    const closings = quotes & ~quoted;
    const fieldEnds = (inline.always(maskOfByte(at, separator)) | lineFeeds) & ~quoted;
    const fieldStarts = inline.always(after(fieldEnds, earlierEnds));
    const faults =
      (controls & (quoted | ~(fieldEnds | returns))) |
      (quotes & quoted & ~fieldStarts) |
      (inline.always(after(closings, earlierClosings)) & ~(fieldEnds | returns)) |
      (inline.always(after(returns, earlierReturns)) & ~(lineFeeds | returns)) |
      // Several spaces in a row are one separator, which is left to csv-parse.
      (separator == SPACE ? fieldStarts & (fieldEnds | returns) : 0);

    inline.always(listBytes(ends + 4 * (fieldCount + 1), at, fieldEnds));
    const beforeFaults = (faults - 1) & ~faults;
    for (let lineEnds = lineFeeds & beforeFaults; lineEnds != 0; lineEnds &= lineEnds - 1) {
      const fieldsSoFar = fieldCount + u32(popcnt(fieldEnds & (lineEnds ^ (lineEnds - 1))));
      if (fieldsSoFar != (rows + 1) * width || inline.always(mayBeCommentOrBlank(lineStart, separator))) return rows;
      if (++rows == maxRows) return rows;
      lineStart = at + u32(ctz(lineEnds)) + 1;
    }
    if (faults != 0) break;
    fieldCount += u32(popcnt(fieldEnds));
    earlierQuoted = quoted;
    earlierClosings = closings;
    earlierReturns = returns;
    earlierEnds = fieldEnds;
  }
  return rows;
}
