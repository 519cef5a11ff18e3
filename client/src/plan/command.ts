import { type QuickPickItem, Uri, window, workspace } from "vscode";
import type { Answer } from "../../../server/src/protocol/messages";
import type { MeasurePlan, MeasureSummary, StudySummary } from "../../../server/src/protocol/views";
import { editSpec } from "../edit-spec";
import type { Focus } from "../focus";
import { measuresWorstFirst } from "../order";
import { plain } from "../plain";
import type { Server } from "../server";
import type { Studies } from "../studies";
import { joined, measureVerdict, NO_STUDY, notice, studyVerdict } from "../wording";
import { askTarget } from "./ask-target";
import { describePlan, planChoices } from "./choices";

const TITLE = "Plan Replicates (R⁺)";

/** Asks for a study, a measure and a target, unless `focus` gives the first two, and offers to write the plan. */
export async function planReplicates(server: Server, studies: Studies, focus?: Focus): Promise<void> {
  const obstacle = await converse(server, studies, focus);
  if (obstacle) void window.showWarningMessage(plain(obstacle));
}

/** Returns what stood in the way, or null when the user finished or left. */
async function converse(server: Server, studies: Studies, focus?: Focus): Promise<string | null> {
  if (studies.all().length === 0) return NO_STUDY;
  const study = studies.all().find(({ uri }) => uri === focus?.uri) ?? (await pickStudy(studies));
  if (!study) return null;
  const obstacle = notice(study);
  if (obstacle) return `${study.title} cannot be planned. ${obstacle}`;

  const measure = study.measures.find(({ name }) => name === focus?.measure) ?? (await pickMeasure(study));
  if (!measure) return null;
  const answer = await askTarget(measure, study.factors, (target) => planFor(server, study, measure, target));
  if (!answer) return null;

  const { target, plan } = answer;
  const others = await otherPlans(server, study, measure);
  const summary = `${measure.name}: ${describePlan(plan, study.factors)}`;
  const choices = planChoices({
    plan,
    others,
    planned: study.planned,
    newTarget: target === measure.target ? null : target,
  });
  if (choices.length === 0) return `${summary}.`;

  const choice = await pick(choices, summary, "Choose what to write to the spec");
  if (!choice?.changes.length) return null;
  return editSpec(server, study.uri, choice.changes);
}

async function pickStudy(studies: Studies): Promise<StudySummary | undefined> {
  const all = studies.all();
  const obvious = all.length === 1 ? all[0] : studies.inDocument(window.activeTextEditor?.document);
  if (obvious) return obvious;
  const items = all.map((study) => ({
    label: study.title,
    description: studyVerdict(study),
    detail: workspace.asRelativePath(Uri.parse(study.uri)),
    study,
  }));
  return (await pick(items, TITLE, "Choose a study"))?.study;
}

async function pickMeasure(study: StudySummary): Promise<MeasureSummary | undefined> {
  const items = measuresWorstFirst(study).map((measure) => ({
    label: measure.name,
    description: joined(measure.target && `target ${measure.target}`, measureVerdict(measure)),
    measure,
  }));
  return (await pick(items, TITLE, "Choose a measure"))?.measure;
}

function planFor(
  server: Server,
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

/** A measure that cannot be planned stays in the list, with nothing to launch, so that the user is told. */
function otherPlans(server: Server, study: StudySummary, chosen: MeasureSummary): Promise<MeasurePlan[]> {
  const others = study.measures.filter((measure) => measure !== chosen && measure.target !== null);
  return Promise.all(
    others.map(async (measure) => {
      const answer = await planFor(server, study, measure);
      return answer.ok ? answer.value : { measure: measure.name, unit: measure.unit, results: [], launch: null };
    }),
  );
}

function pick<Item extends QuickPickItem>(
  items: Item[],
  title: string,
  placeHolder: string,
): Thenable<Item | undefined> {
  const shown = items.map((item) => ({
    ...item,
    label: plain(item.label),
    description: item.description && plain(item.description),
    detail: item.detail && plain(item.detail),
  }));
  return window.showQuickPick(shown, { title: plain(title), placeHolder });
}
