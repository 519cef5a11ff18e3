const MIB = 1024 * 1024;

/** The largest inputs that Simlens accepts. Going beyond one is a `limit` error, never a hang or a crash. */
export const LIMITS = {
  /** The size of a spec. */
  specBytes: 1_000_000,
  /** The YAML tokens in a spec, enough for a few thousand measures. A megabyte of tokens takes seconds to parse. */
  specTokens: 50_000,
  /** The text that a spec's aliases stand for, in all. A few nested aliases can stand for gigabytes. */
  aliasedCharacters: 1_000_000,
  /** How deeply lists and maps may be nested in a spec. */
  specDepth: 32,
  /** The characters in one expression. */
  expressionLength: 2_000,
  /** How deeply brackets, calls and signs may be nested in an expression. */
  expressionDepth: 100,
  /** The size of the script that sets the planned R. It is read again at each edit. */
  scriptBytes: 1_000_000,
  /** The value of `bootstrap.resamples` in a spec. */
  resamples: 100_000,
  /** The files that a spec's `results` match. */
  filesMatched: 50_000,
  /** The cells of one study. */
  cells: 100_000,
  /** The results of one study. The default measures give up to 15 in each cell, and each takes about a kilobyte. */
  results: 1_600_000,
  /** The rows that a study's results rest on, summed over the results. */
  rowsOfResults: 3_000_000_000,
  /** The resamples times the rows, summed over the results whose MCE is bootstrapped. */
  draws: 20_000_000_000,
  /** A resample of fewer rows takes about as long as one of this many, and counts as such. */
  leastRowsDrawn: 20,
  /** The results in a report, and the places in its tables, which are blank where a scenario lacks a method. */
  resultsInAReport: 500_000,
  placesInAReport: 2_000_000,
  /** The results in one figure, and those in a figure that draws a curve for each. */
  resultsInAFigure: 20_000,
  curvesInAFigure: 3_000,
  /** The tiles of a heat map, blank or not. */
  tiles: 200_000,
  /** The panels of one figure: its rows times its columns. */
  panels: 600,
  /** The levels of the column in a `share`: enough for every subset of eight variables, and `NA`. */
  shareLevels: 257,
  /** The size of one line of a result file. */
  lineBytes: 16 * MIB,
  /** The start of a text file that must hold its header and first row. */
  headBytes: MIB,
  /** The columns of a result file. */
  columns: 100_000,
  /** The size of one compressed file after decompression. */
  decompressedBytes: 2048 * MIB,
  /** The files in a zip archive, such as the arrays of an .npz. */
  zipEntries: 100_000,
  /** How deeply cells and structs may be nested in a MATLAB file, and records in a numpy file. */
  arrayDepth: 100,
  /** The memory that a Zstandard file may ask for while it is unpacked. It is also the default limit of `zstd`. */
  zstandardWindowBytes: 128 * MIB,
  /** The size of a JSON document, which is held in memory whole. JSON Lines may be of any size. */
  jsonBytes: 256 * MIB,
  /** The arrays and objects in a JSON document. */
  jsonContainers: 5_000_000,
  /** How deeply arrays and objects may be nested in a JSON document. */
  jsonDepth: 100,
  /** The filled cells and the strings of an Excel workbook. */
  workbookCells: 20_000_000,
  /** The vectors, list entries and attributes in an R file. A one-row data frame has about a dozen. */
  rObjects: 10_000_000,
  /** How deeply objects may be nested in an R file. A long formula nests once for each term. */
  rDepth: 1_000,
  /** The axes of an array. */
  axes: 32,
  /** The rows, or the values of arrays, that one file gives. In an R file a few bytes can stand for `1:1e12`. */
  rowsInAFile: 100_000_000,
  /** The rows of a Parquet row group, whose columns are held in memory whole. */
  rowsInAGroup: 50_000_000,
} as const;

/** The most that one message gives a view. Of more, it has the worst, and says how many it leaves out. */
export const VIEW_LIMITS = {
  /** The results in a list, and in the plan of one measure. */
  results: 5_000,
  /** The methods or pairs in one scenario's plot, and the columns of one measure in a grid. */
  methods: 200,
  /** A grid's rows times its columns. */
  gridPlaces: 150_000,
} as const;
