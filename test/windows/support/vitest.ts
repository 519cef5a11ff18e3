// The part of Vitest that these tests and test/support use, on Node's own runner. The matchers are Vitest's own.
import { chai, JestAsymmetricMatchers, JestChaiExpect, JestExtend } from "@vitest/expect";
import { test as nodeTest } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { format } from "node:util";

const TIMEOUT_MS = 180_000;

for (const plugin of [JestExtend, JestChaiExpect, JestAsymmetricMatchers]) chai.use(plugin);
chai.config.truncateThreshold = 0;
export const expect = chai.expect;

let testsRun = 0;
/** The tests of a file run one at a time, and these belong to the one that is running. */
const cleanups: (() => unknown)[] = [];

process.on("exit", () => {
  if (testsRun > 0) return;
  console.error("This file ran no test.");
  process.exitCode = 1;
});

export function onTestFinished(cleanup: () => unknown) {
  cleanups.push(cleanup);
}

function testUnless(skip: boolean) {
  const test = (name: string, body: () => unknown) =>
    void nodeTest(name, { skip, timeout: TIMEOUT_MS }, async (context) => {
      testsRun++;
      context.after(async () => {
        for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
      });
      await body();
    });
  const each = (cases: unknown[]) => (name: string, body: (...values: unknown[]) => unknown) => {
    for (const values of cases.map((values) => (Array.isArray(values) ? values : [values]))) {
      test(format(name, ...values.slice(0, name.match(/%[sdij]/g)?.length ?? 0)), () => body(...values));
    }
  };
  return Object.assign(test, { each });
}

export const test = Object.assign(testUnless(false), { skipIf: testUnless });

export const vi = {
  async waitFor<T>(condition: () => T, { timeout = 1000, interval = 50 } = {}) {
    for (const end = Date.now() + timeout; ; await sleep(interval)) {
      try {
        return await condition();
      } catch (error) {
        if (Date.now() > end) throw error;
      }
    }
  },
};
