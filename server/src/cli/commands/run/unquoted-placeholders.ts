// Recognises what PowerShell makes of a placeholder without quotes, which it takes for a block of its own code.
import type { Study } from "../../../spec/study";
import { TASK_PLACEHOLDERS } from "../../../workspace/run/command";

const adviceFor = (name: string): string => `Put quotes round the whole argument, as in '{${name}}'.`;

/** On the way to a program, `{n}` becomes `-encodedCommand bgA=`, and `-inputFormat xml` and more are added. */
export function assertNoEncodedPlaceholder(words: readonly string[]): void {
  const at = words.indexOf("-encodedCommand");
  const name = at < 0 ? "" : Buffer.from(words.at(at + 1) ?? "", "base64").toString("utf16le");
  if (/^[\p{L}\p{N}_.]+$/u.test(name) && words.includes("-inputFormat"))
    throw new Error(`PowerShell has taken {${name}} for code of its own. ${adviceFor(name)}`);
}

/** On the way through npm's shim, `{n}` becomes `n`. That may also be meant, so it gets only a note. */
export function noteOnLostBraces([, ...args]: readonly string[], { scenario, design }: Study): string | undefined {
  const names = [...TASK_PLACEHOLDERS, ...(design ? scenario.map(({ value }) => value) : [])];
  const bare = names.find((name) => args.includes(name) && !args.some((word) => word.includes(`{${name}}`)));
  return (
    bare &&
    `Note: "${bare}" is passed on as it is. If you typed {${bare}}, PowerShell has dropped the braces. ${adviceFor(bare)}`
  );
}
