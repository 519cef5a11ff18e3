// A large study's results are joined from pieces. A piece whose scenarios have not changed is the same array from pass
// to pass, so what was worked out from it need not be worked out again. Neither a piece nor a list may be changed.

const piecesByList = new WeakMap<readonly unknown[], readonly (readonly unknown[])[]>();

/** So many arguments are safe in one call. */
const MAX_ARGUMENTS = 10_000;

/** Joins lists as `flat` does, which takes twenty times as long. */
export function concatenated<T>(lists: readonly (readonly T[])[]): T[] {
  let all: T[] = [];
  for (let i = 0; i < lists.length; i += MAX_ARGUMENTS) all = all.concat(...lists.slice(i, i + MAX_ARGUMENTS));
  return all;
}

/** One list of all the items, which `piecewise` can take apart again. */
export function joinPieces<T>(pieces: readonly (readonly T[])[]): T[] {
  const list = concatenated(pieces);
  piecesByList.set(list, pieces);
  return list;
}

/**
 * Makes a function that summarises each piece of a list, and remembers the summaries. A piece must always come with an
 * equivalent context. A list that `joinPieces` did not make is one piece.
 */
export function piecewise<T, Summary, Context extends unknown[] = []>(
  summarise: (piece: readonly T[], ...context: Context) => Summary,
): (list: readonly T[], ...context: Context) => Summary[] {
  const known = new WeakMap<readonly T[], Summary>();
  return (list, ...context) => {
    const pieces = piecesByList.get(list) as (readonly T[])[] | undefined;
    if (!pieces) return [summarise(list, ...context)];
    return pieces.map((piece) => {
      let summary = known.get(piece);
      if (summary === undefined) known.set(piece, (summary = summarise(piece, ...context)));
      return summary;
    });
  };
}

/** Makes a function that picks the items that pass, and remembers them for each piece. */
export function piecewiseFilter<T>(passes: (item: T) => boolean): (list: readonly T[]) => T[] {
  const filterPieces = piecewise((piece: readonly T[]) => piece.filter(passes));
  return (list) => concatenated(filterPieces(list));
}
