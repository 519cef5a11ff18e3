const MIB = 1024 * 1024;

/** The most that Simlens takes on. Going beyond one is a `limit` error, never a hang or a crash. */
export const LIMITS = {
  /** The size of a spec. */
  specBytes: 1_000_000,
  /** The words, signs and blanks in a spec: a few thousand measures. A megabyte of them takes seconds to parse. */
  specTokens: 50_000,
  /** The text that a spec's aliases stand for, in all. A few nested aliases can stand for gigabytes. */
  aliasedCharacters: 1_000_000,
  /** Lists and maps inside one another in a spec. */
  specDepth: 32,
  /** The characters in one expression. */
  expressionLength: 2_000,
  /** Brackets, calls and signs inside one another in an expression. */
  expressionDepth: 100,
  /** `bootstrap.resamples`. */
  resamples: 100_000,
  /** The files that a spec's `results` match. */
  filesMatched: 50_000,
  /** The cells of one study. */
  cells: 100_000,
  /** One line of a result file. */
  lineBytes: 16 * MIB,
  /** The start of a text file that must hold its header and first row. */
  headBytes: MIB,
  /** The columns of a result file. */
  columns: 100_000,
  /** What one compressed file may unpack to. */
  unpackedBytes: 2048 * MIB,
} as const;
