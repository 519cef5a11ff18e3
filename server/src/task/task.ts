/**
 * Long work that pauses often, so that its driver can keep an editor responsive or give up on it. Each pause may say
 * how much is done, from 0 to 1.
 */
export type Task<T> = Generator<number | undefined, T, undefined>;

/** Runs a task to its end without pausing. */
export function runToEnd<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** Runs a task as one of `steps` equal steps, numbered from 0, and reports progress as a share of all the steps. */
export function* asStepOf<T>(task: Task<T>, step: number, steps: number): Task<T> {
  let done = 0;
  for (;;) {
    const next = task.next();
    if (next.done) return next.value;
    done = Math.max(done, next.value ?? 0);
    yield (step + done) / steps;
  }
}

/** Maps the items, with a pause after each. */
export function* mapInSteps<Item, Value>(
  items: Iterable<Item>,
  map: (item: Item, index: number) => Value,
): Task<Value[]> {
  const values: Value[] = [];
  for (const item of items) {
    values.push(map(item, values.length));
    yield;
  }
  return values;
}
