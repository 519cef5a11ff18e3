/**
 * Long work that pauses often, so that its driver can keep an editor responsive or give up on it. Each pause may say
 * how much is done, from 0 to 1.
 */
export type Task<T> = Generator<number | undefined, T, undefined>;

/** Runs a task to its end without pausing. */
export function finish<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}
