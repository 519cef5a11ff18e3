/** Quotes text so that a POSIX shell takes it as one word, whatever it holds. */
export function shellWord(text: string): string {
  return /^(-[\w-]+=)?[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
