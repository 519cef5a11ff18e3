import { runTests } from "@vscode/test-electron";
import { startSession } from "../support/session";

export interface HostRun {
  extension: string;
  /** A CommonJS module that exports `run`. */
  suite: string;
  folder: string;
}

async function runInElectron({ extension, suite, folder }: HostRun): Promise<void> {
  await runTests({
    extensionDevelopmentPath: extension,
    extensionTestsPath: suite,
    launchArgs: [folder, "--disable-extensions"],
  });
}

async function runInCodeServer({ extension, suite, folder }: HostRun): Promise<void> {
  const args = ["--disable-workspace-trust", "--vscode-option", "enable-smoke-test-driver"];
  const { url, page, close } = await startSession({ args });
  try {
    const remote = (path: string) => `vscode-remote://${new URL(url).host}${path}`;
    const payload = JSON.stringify([
      ["extensionDevelopmentPath", remote(extension)],
      ["extensionTestsPath", remote(suite)],
    ]);
    await page.exposeFunction("codeAutomationLog", () => {});
    await page.addInitScript("window.codeAutomationExit = (code) => { window.suiteExit = { code }; }");
    await page.goto(`${url}/?${new URLSearchParams({ folder, payload })}`);
    await page.waitForFunction("window.suiteExit", undefined, { timeout: 170_000, polling: 100 });
  } finally {
    await close();
  }
}

/** The values of SIMLENS_TEST_HOST. */
export const HOSTS = new Map([
  ["electron", runInElectron],
  ["code-server", runInCodeServer],
]);
