import { readBundledFile } from "../../workspace/bundled-files";

/** A single executable travels alone, so it has to be able to show these itself. */
export function licences(): void {
  process.stdout.write(readBundledFile("third-party-notices.txt"));
}
