import { ProgressLocation, QuickPickItemKind, window } from "vscode";
import { measureLabel } from "../../../../server/src/format/labels";
import { explainAssumed } from "../../../../server/src/format/not-begun";
import { describeStudyPlan, joinWithDots } from "../../../../server/src/format/phrases";
import { escapeVsCodeMarkup } from "../../../../server/src/format/vscode-markup";
import type { Answer } from "../../../../server/src/protocol/messages";
import type { MeasurePlan, MeasureSummary, StudyPlan, StudySummary } from "../../../../server/src/protocol/views";
import { editSpec } from "../../editor/edit-spec";
import { askWithLiveAnswer } from "../../prompts/ask-with-live-answer";
import { pick } from "../../prompts/pick";
import { pickStudy } from "../../prompts/pick-study";
import type { ServerConnection } from "../../server-connection";
import type { Services } from "../../services";
import type { Focus } from "../../state/focus";
import type { Studies } from "../../state/studies";
import { measuresWorstFirst } from "../../state/worst-first";
import { measureVerdict, NO_STUDY, stateNotice } from "../../views/wording";
import { describePlan, planChoices, replicatesChoiceLabel, scenarioRow, targetPrompt } from "./choices";
import { reviewPlan } from "./review";
import { planWithoutResults } from "./without-results";

const TITLE = "Plan Replicates (R⁺)";

/** Asks for a measure of the active study and a target, skipping what `focus` gives, and offers to write the plan. */
export async function planReplicates({ server, studies, selection }: Services, focus?: Focus): Promise<void> {
  const active = studies.withUri(selection.focus?.uri);
  const refusal = await runPlanWizard(server, studies, focus ?? (active && { uri: active.uri }));
  if (refusal) void window.showWarningMessage(escapeVsCodeMarkup(refusal));
}

/** Returns the reason for a refusal, or null when the user finished or cancelled. */
async function runPlanWizard(server: ServerConnection, studies: Studies, focus?: Focus): Promise<string | null> {
  if (studies.all().length === 0) return NO_STUDY;
  const chosen = studies.withUri(focus?.uri) ?? (await pickStudy(studies, TITLE));
  if (!chosen) return null;
  if (studies.withUri(chosen.uri)?.state === "loading") await waitUntilLoaded(studies, chosen);
  const study = studies.withUri(chosen.uri);
  if (!study) return `${chosen.title} is no longer there.`;
  // A study is still loading only if the user cancelled the wait.
  if (study.state === "loading") return null;
  if (study.state === "empty") return planWithoutResults(server, study);
  const refusal = stateNotice(study);
  if (refusal) return `${study.title} cannot be planned. ${refusal}`;

  const measure = study.measures.find(({ name }) => name === focus?.measure);
  if (measure) return planMeasure(server, study, measure);
  const studyPlan = await server.request("simlens/studyPlan", { uri: study.uri });
  const scope = await pickScope(study, studyPlan);
  if (!scope) return null;
  return "scenarios" in scope ? planStudy(server, study, scope) : planMeasure(server, study, scope);
}

function waitUntilLoaded(studies: Studies, { uri, title }: StudySummary): Thenable<void> {
  const message = escapeVsCodeMarkup(`Planning starts once ${title} has been read`);
  return window.withProgress(
    { location: ProgressLocation.Notification, title: message, cancellable: true },
    (_, token) => studies.whenLoaded(uri, token),
  );
}

/** Offers the R that meets every target, above a list of the R recommended for each scenario. */
async function planStudy(server: ServerConnection, study: StudySummary, plan: StudyPlan): Promise<string | null> {
  const { launch, scenarios } = plan;
  if (launch === null) return null;
  const rows = scenarios.map((scenario) => scenarioRow(scenario, study));
  const action = {
    label: replicatesChoiceLabel(launch, study.planned),
    detail: explainAssumed(plan).at(0),
    writes: launch !== study.planned,
  };
  const items = [action, { label: "Each scenario", kind: QuickPickItemKind.Separator }, ...rows];
  const choice = await pick(items, TITLE, "Choose the number of replicates");
  if (!choice || !("writes" in choice) || !choice.writes) return null;
  return editSpec(server, study.uri, [{ kind: "replicates", replicates: launch }]);
}

async function planMeasure(
  server: ServerConnection,
  study: StudySummary,
  measure: MeasureSummary,
): Promise<string | null> {
  const prompt = targetPrompt(measure.unit);
  const answer = await askWithLiveAnswer(
    { title: `Target MCE for ${measure.label}`, prompt, value: measure.target ?? "" },
    (target) => requestMeasurePlan(server, study, measure, target),
    (plan) => describePlan(plan, study),
  );
  if (!answer) return null;

  const { text: target, value: plan } = answer;
  const others = await requestOtherPlans(server, study, measure);
  const summary = `${measure.label}: ${describePlan(plan, study)}`;
  const choices = planChoices({
    plan,
    others,
    labelOf: (name) => measureLabel(study, name),
    planned: study.planned,
    newTarget: target === measure.target ? null : target,
    notBegun: study.notBegun,
  });
  if (choices.length === 0) return `${summary}.`;

  const choice = await reviewPlan(server, study, plan, summary, choices);
  if (!choice?.changes.length) return null;
  return editSpec(server, study.uri, choice.changes);
}

/** Asks what to plan for: one measure, or the whole study as long as something is left to run. */
async function pickScope(study: StudySummary, plan: StudyPlan | null): Promise<MeasureSummary | StudyPlan | undefined> {
  const summary = plan && describeStudyPlan(plan, study);
  const wholeStudy = summary
    ? [{ label: "Whole study", description: summary[0], detail: summary[1], scope: plan }]
    : [];
  const measures = measuresWorstFirst(study).map((measure) => ({
    label: measure.label,
    description: joinWithDots(measure.target && `target ${measure.target}`, measureVerdict(measure, study)),
    scope: measure,
  }));
  return (await pick([...wholeStudy, ...measures], TITLE, `Choose what to plan for in ${study.title}`))?.scope;
}

function requestMeasurePlan(
  server: ServerConnection,
  { uri }: StudySummary,
  measure: MeasureSummary,
  target?: string,
): Promise<Answer<MeasurePlan>> {
  return server.request("simlens/plan", {
    uri,
    measure: measure.name,
    target: target === measure.target ? undefined : target,
  });
}

/** A measure that cannot be planned stays in the list, with no recommended R, so that the user is told. */
function requestOtherPlans(
  server: ServerConnection,
  study: StudySummary,
  chosen: MeasureSummary,
): Promise<MeasurePlan[]> {
  const others = study.measures.filter((measure) => measure !== chosen && measure.target !== null);
  return Promise.all(
    others.map(async (measure) => {
      const answer = await requestMeasurePlan(server, study, measure);
      return answer.ok ? answer.value : { measure: measure.name, unit: measure.unit, results: [], launch: null };
    }),
  );
}
