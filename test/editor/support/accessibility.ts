import axe from "axe-core";
import type { FrameLocator } from "playwright-core";

/** What axe-core finds serious or critical in a page as it now stands, a line for each element. */
export async function seriousViolations(frame: FrameLocator): Promise<string[]> {
  const page = await (await frame.locator("body").elementHandle())!.ownerFrame();
  await page!.evaluate(`if (!window.axe) { ${axe.source} }`);
  const { violations, passes } = await page!.evaluate<axe.AxeResults>("axe.run(document, { iframes: false })");
  if (passes.length === 0) throw new Error("axe-core checked nothing.");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}
