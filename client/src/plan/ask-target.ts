import { InputBoxValidationSeverity, window } from "vscode";
import type { Answer } from "../../../server/src/protocol/messages";
import type { Factors } from "../../../server/src/protocol/result";
import type { MeasurePlan, MeasureSummary } from "../../../server/src/protocol/views";
import { plain } from "../plain";
import { describePlan } from "./choices";

export interface TargetedPlan {
  target: string;
  plan: MeasurePlan;
}

/** Shows R⁺ for the target as it is typed. Not `showInputBox`, which says nothing of the value that it opens with. */
export function askTarget(
  measure: MeasureSummary,
  factors: Factors,
  planFor: (target: string) => Promise<Answer<MeasurePlan>>,
): Promise<TargetedPlan | undefined> {
  const example = measure.unit === "percent" ? "0.5% or { half_width: 1% }" : "0.005 or { sd_fraction: 0.05 }";
  const box = window.createInputBox();
  box.title = plain(`Target MCE for ${measure.name}`);
  box.prompt = `Type the largest MCE that you accept, such as ${example}`;
  box.value = measure.target ?? "";

  /** Undefined when the target is no good, or has been typed over in the meantime. */
  async function check(): Promise<TargetedPlan | undefined> {
    const target = box.value.trim();
    if (target === "") {
      box.validationMessage = undefined;
      return undefined;
    }
    const answer = await planFor(target);
    if (target !== box.value.trim()) return undefined;
    box.validationMessage = answer.ok
      ? { message: plain(describePlan(answer.value, factors)), severity: InputBoxValidationSeverity.Info }
      : plain(answer.message);
    return answer.ok ? { target, plan: answer.value } : undefined;
  }

  return new Promise<TargetedPlan | undefined>((resolve, reject) => {
    box.onDidChangeValue(() => check().catch(reject));
    box.onDidAccept(() =>
      check().then((planned) => {
        if (planned) resolve(planned);
      }, reject),
    );
    box.onDidHide(() => resolve(undefined));
    box.show();
    check().catch(reject);
  }).finally(() => box.dispose());
}
