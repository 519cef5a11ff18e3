import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Throttle } from "../../../client/src/throttle";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test("keeps up with requests that never pause, and shows the last", async () => {
  let state = 0;
  const seen: number[] = [];
  const throttle = new Throttle(() => void seen.push(state), 100);
  for (state = 1; state <= 8; state++) {
    throttle.request();
    await vi.advanceTimersByTimeAsync(30);
  }
  await vi.runAllTimersAsync();
  expect(seen).toEqual([1, 4, 7, 9]);
});

test("never runs two at once", async () => {
  let finish = () => {};
  const task = vi.fn(() => new Promise<void>((resolve) => (finish = resolve)));
  const throttle = new Throttle(task, 100);
  throttle.request();
  throttle.request();
  await vi.advanceTimersByTimeAsync(1000);
  expect(task).toHaveBeenCalledTimes(1);
  finish();
  await vi.advanceTimersByTimeAsync(100);
  expect(task).toHaveBeenCalledTimes(2);
});

test("leaves no timer when it is disposed of during a run", async () => {
  const throttle = new Throttle(() => {}, 100);
  throttle.request();
  throttle.dispose();
  await vi.advanceTimersByTimeAsync(0);
  expect(vi.getTimerCount()).toBe(0);
});
