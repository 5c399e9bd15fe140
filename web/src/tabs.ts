import { byId } from "./dom";

/** A list of tabs, with the keys that WAI-ARIA's pattern gives it. Each tab names its panel in aria-controls. */
export class Tabs {
  readonly #tabs: HTMLElement[];

  constructor(list: HTMLElement) {
    this.#tabs = [...list.querySelectorAll<HTMLElement>("[role=tab]")];
    for (const tab of this.#tabs) {
      tab.addEventListener("click", () => this.#select(tab));
      tab.addEventListener("keydown", (event) => this.#move(tab, event));
    }
    this.#select(this.#tabs[0]);
  }

  /** Shows or hides a tab. If it was the selected one, the first takes its place. */
  offer(tab: HTMLElement, isOffered: boolean): void {
    tab.hidden = !isOffered;
    if (!isOffered && tab.tabIndex === 0) {
      this.#select(this.#tabs[0]);
    }
  }

  #select(selected?: HTMLElement): void {
    for (const tab of this.#tabs) {
      tab.setAttribute("aria-selected", String(tab === selected));
      tab.tabIndex = tab === selected ? 0 : -1;
      byId(tab.getAttribute("aria-controls") ?? "").hidden = tab !== selected;
    }
  }

  #move(from: HTMLElement, event: KeyboardEvent): void {
    const shown = this.#tabs.filter((tab) => !tab.hidden);
    const here = shown.indexOf(from);
    const index = { ArrowLeft: here - 1, ArrowRight: (here + 1) % shown.length, Home: 0, End: -1 }[event.key];
    if (index !== undefined) {
      event.preventDefault();
      this.#select(shown.at(index));
      shown.at(index)?.focus();
    }
  }
}
