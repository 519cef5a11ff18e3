import { URI } from "vscode-uri";

export const uriOf = (path: string): string => URI.file(path).toString();

/** Undefined for what is not a file, such as an untitled document or an old version from Git. */
export function pathOf(uri: string): string | undefined {
  return /^file:/i.test(uri) ? URI.parse(uri).fsPath : undefined;
}
