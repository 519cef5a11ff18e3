import { PROGRESS_DELAY_MS, type Progress } from "../../workspace/scheduling/progress";

/** Control characters, and the marks that break a line or reorder the text around them. */
// eslint-disable-next-line no-control-regex
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;
const COLOURS = { red: 31, green: 32, yellow: 33, bold: 1 };
export type Colour = keyof typeof COLOURS;

/** Text from a user's files, with whatever a terminal would act on spelt out as in JSON. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (unsafe) => `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function wantsColour(): boolean {
  return process.stdout.isTTY && process.stdout.hasColors();
}

/** Colours text when standard output is a terminal that wants colour. */
export function paint(text: string, colour: Colour | undefined): string {
  return colour && wantsColour() ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}

const CHARACTERS_PER_WRITE = 1 << 16;

/** Prints lines as they come. All those of a large study would not fit in one string. */
export function printLines(lines: Iterable<string>): void {
  let text = "";
  for (const line of lines) {
    text += `${line}\n`;
    if (text.length < CHARACTERS_PER_WRITE) continue;
    process.stdout.write(text);
    text = "";
  }
  process.stdout.write(text);
}

/** Shows progress on one line of standard error, if that is a terminal. */
export function terminalProgress(activity: string): Progress {
  const showFrom = performance.now() + PROGRESS_DELAY_MS;
  let shown = "";
  const show = (line: string): void => {
    if (line !== shown) process.stderr.write(`\r\x1b[K${(shown = line)}`);
  };
  return {
    report(done) {
      if (process.stderr.isTTY && performance.now() > showFrom) show(`${activity}: ${Math.floor(done * 100)}%`);
    },
    end: () => show(""),
  };
}

/** The ways in which a user or a scheduler asks a command to end. */
export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
