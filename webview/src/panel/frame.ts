import { element, setText } from "../shared/dom";

/** A group of figures under the question that they answer. */
export function section(question: string, tools: HTMLElement, ...frames: Frame[]): HTMLElement {
  const figures = element("div", { className: "figures" }, ...frames.map((frame) => frame.element));
  return element("section", {}, element("h2", {}, question), tools, figures);
}

/** What surrounds every figure: its title, its own controls, and a word on why it is not up to date. */
export class Frame {
  private readonly status = element("span", { className: "status" });
  readonly element: HTMLElement;

  constructor(title: string, body: HTMLElement, ...controls: HTMLElement[]) {
    const caption = element("figcaption", {}, element("h3", {}, title), this.status, ...controls);
    this.element = element("figure", {}, caption, body);
  }

  /** `loading` dims the plot, which has nothing to show yet. */
  setStatus(text: string, loading = false): void {
    setText(this.status, text);
    this.element.ariaBusy = String(loading);
  }
}
