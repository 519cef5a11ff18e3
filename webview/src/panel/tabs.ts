import { element } from "../shared/dom";
import type { Host } from "../shared/host";
import type { Section } from "./section";

/** Shows one section at a time. */
export class Tabs {
  private readonly buttons: HTMLButtonElement[];
  private chosen = 0;
  readonly element: HTMLElement;
  readonly panels: HTMLElement[];

  constructor(
    private readonly host: Host,
    private readonly sections: Section[],
    private readonly redraw: () => void,
  ) {
    this.buttons = sections.map(({ question }, index) =>
      element("button", { role: "tab", id: `tab-${index}`, onclick: () => this.choose(index) }, question),
    );
    this.panels = sections.map(({ question, element: content }, index) => {
      this.buttons[index].setAttribute("aria-controls", `section-${index}`);
      const heading = element("h2", { className: "unseen" }, question);
      return element("div", { role: "tabpanel", id: `section-${index}`, ariaLabel: question }, heading, content);
    });
    this.element = element("div", { role: "tablist", ariaLabel: "Questions" }, ...this.buttons);
    this.element.onkeydown = (event) => this.press(event);
    this.mark(
      Math.max(
        0,
        sections.findIndex(({ question }) => question === host.state.tab),
      ),
    );
  }

  get current(): Section {
    return this.sections[this.chosen];
  }

  /** The keyboard focus comes along, since what had it is about to be hidden. */
  open(section: Section): void {
    this.choose(this.sections.indexOf(section));
    this.buttons[this.chosen].focus();
  }

  private choose(index: number): void {
    this.mark(index);
    this.host.remember({ tab: this.current.question });
    scrollTo(0, 0);
    this.redraw();
  }

  private mark(chosen: number): void {
    this.chosen = chosen;
    this.buttons.forEach((button, index) => {
      button.ariaSelected = String(index === chosen);
      button.tabIndex = index === chosen ? 0 : -1;
      this.panels[index].hidden = index !== chosen;
    });
  }

  private press(event: KeyboardEvent): void {
    const { length } = this.buttons;
    const wanted = { ArrowLeft: this.chosen - 1, ArrowRight: this.chosen + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    this.open(this.sections[(wanted + length) % length]);
  }
}
