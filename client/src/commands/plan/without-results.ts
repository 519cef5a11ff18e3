import { formatCount, plural } from "../../../../server/src/format/numbers";
import { joinWithDots } from "../../../../server/src/format/phrases";
import type { Answer } from "../../../../server/src/protocol/messages";
import type { StudySummary } from "../../../../server/src/protocol/views";
import { editSpec } from "../../editor/edit-spec";
import { askWithLiveAnswer } from "../../prompts/ask-with-live-answer";
import { pick } from "../../prompts/pick";
import type { ServerConnection } from "../../server-connection";
import { replicatesChoiceLabel, targetPrompt } from "./choices";

const TITLE = "Plan Replicates: no results yet";

const ESTIMATE_KINDS = [
  {
    label: "A proportion, at the worst case of 50%",
    detail: "Enough for any coverage or power",
    from: "proportion",
    expected: "50%",
  },
  { label: "A proportion that you expect", detail: "Such as a coverage of 95%", from: "proportion", expected: null },
  { label: "A mean or bias", detail: "From the SD that you expect of the estimates", from: "sd", expected: null },
] as const;

const QUESTIONS = {
  proportion: { title: "Expected proportion", value: "95%", target: "0.5%", unit: "percent" },
  sd: { title: "Expected SD of the estimates", value: "", target: "", unit: "number" },
} as const;

/** Plans from the proportion or SD that the user expects. Returns the reason for a refusal, or else null. */
export async function planWithoutResults(
  server: ServerConnection,
  { uri, planned, declared }: StudySummary,
): Promise<string | null> {
  const kind = await pick([...ESTIMATE_KINDS], TITLE, "What will you estimate?");
  if (!kind) return null;
  const { from } = kind;
  const { title, value, target, unit } = QUESTIONS[from];
  const requestReplicates = (expected: string, target: string): Promise<Answer<number>> =>
    server.request("simlens/planAhead", { from, expected, target });

  // The server checks an expected value only together with a target, so an arbitrary valid target is sent.
  const expected =
    kind.expected ??
    (await askWithLiveAnswer({ title, value, prompt: kind.detail }, (text) => requestReplicates(text, "0.01")))?.text;
  if (expected === undefined) return null;
  const answer = await askWithLiveAnswer(
    { title: "Target MCE", value: target, prompt: targetPrompt(unit) },
    (text) => requestReplicates(expected, text),
    (replicates) => `R = ${formatCount(replicates)}`,
  );
  if (!answer) return null;

  const replicates = answer.value;
  const basis = `an MCE of ${answer.text} at ${from === "sd" ? "an SD" : "a proportion"} of ${expected}`;
  const detail = joinWithDots(
    `For ${basis}, if no replicate fails`,
    declared > 0 && `${formatCount(declared * replicates)} in all, over the design's ${plural(declared, "scenario")}`,
  );
  const choice = { label: replicatesChoiceLabel(replicates, planned), detail };
  if (!(await pick([choice], TITLE, "Choose the number of replicates")) || replicates === planned) return null;
  return editSpec(server, uri, [{ kind: "replicates", replicates }]);
}
