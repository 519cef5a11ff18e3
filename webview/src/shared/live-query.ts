/**
 * Keeps the answer to one question up to date, with one request at a time.
 *
 * A new question cancels the request under way. New results do not, or a slow answer would never come while a study
 * grows: they are asked about afterwards, following a rest as long as the request took.
 */
export class LiveQuery<Params, Value> {
  /** Undefined until the present question has an answer. */
  value?: Value;
  failed = false;
  private question?: string;
  private revision = 0;
  private answeredRevision?: number;
  private working?: AbortController;

  constructor(
    private readonly ask: (params: Params, signal: AbortSignal) => Promise<Value>,
    private readonly onChange: () => void,
  ) {}

  /** Whether `value` is missing, or is of earlier results. */
  get behind(): boolean {
    return this.answeredRevision !== this.revision;
  }

  /** Cheap to call at every redraw. `revision` is the study's. */
  want(params: Params, revision: number): void {
    const question = JSON.stringify(params);
    if (question !== this.question) {
      this.working?.abort();
      this.question = question;
      this.working = this.value = this.answeredRevision = undefined;
      this.failed = false;
    }
    this.revision = revision;
    if (this.behind && !this.working) void this.catchUp(params);
  }

  private async catchUp(params: Params): Promise<void> {
    const working = (this.working = new AbortController());
    while (this.working === working && this.behind) {
      const { revision } = this;
      const started = Date.now();
      const answer = await this.ask(params, working.signal).then(
        (value) => ({ value }),
        () => undefined,
      );
      if (working.signal.aborted) return;
      this.value = answer?.value;
      this.failed = !answer;
      this.answeredRevision = revision;
      this.onChange();
      await new Promise((resolve) => setTimeout(resolve, Date.now() - started));
    }
    if (this.working === working) this.working = undefined;
  }
}
