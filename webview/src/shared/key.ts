import { element } from "./dom";

export interface KeyEntry {
  mark: "band" | "target" | "nominal" | "run" | "subset" | "fit" | "level" | "projected";
  text: string;
}

/** Says what a plot's marks mean, in the highlighted method's colour. */
export function showKey(key: HTMLElement, entries: KeyEntry[], colour: string): void {
  key.style.setProperty("--method", colour);
  key.replaceChildren(...entries.map(({ mark, text }) => element("span", { className: mark }, text)));
}
