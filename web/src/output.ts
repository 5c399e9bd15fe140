import { byId, element } from "./dom";
import { showControls } from "./format";
import type { Diagnostic, Place } from "./protocol";
import { Stream } from "./stream";

const maxMessages = 100;

export type Tone = "idle" | "busy" | "good" | "bad";

/** The output pane: what a program has written, the messages about it, and the status line. */
export class Output {
  readonly stdout = new Stream("output");
  readonly stderr = new Stream("stderr");

  readonly #scroller = byId("output-scroller");
  readonly #messages = byId("messages");

  constructor(private readonly reveal: (place: Place) => void) {}

  clear(): void {
    this.#messages.replaceChildren();
    this.stdout.clear();
    this.stderr.clear();
    this.setStatus("idle", "Ready");
  }

  /** Shows what has been written, without the usual delay. */
  draw(): void {
    this.stdout.draw();
    this.stderr.draw();
  }

  addMessages(diagnostics: Diagnostic[]): void {
    if (diagnostics.length === 0) {
      return;
    }
    this.#messages.append(...diagnostics.map((diagnostic) => this.#message(diagnostic)));
    while (this.#messages.childElementCount > maxMessages) {
      this.#messages.firstElementChild?.remove();
    }
    this.#scroller.scrollTop = this.#scroller.scrollHeight;
  }

  /** Removes the errors of a program that the debugger has moved away from. */
  clearErrors(): void {
    this.#messages.querySelectorAll(".error, .error ~ *").forEach((message) => message.remove());
  }

  /** A screen reader announces the state, but not the figures, which change all the time. */
  setStatus(tone: Tone, state: string, ...figures: string[]): void {
    const label = byId("state");
    label.dataset.tone = tone;
    if (label.textContent !== state) {
      label.textContent = state;
    }
    byId("figures").replaceChildren(...figures.map((figure) => element("span", {}, figure)));
  }

  #message({ severity, place, message, hint }: Diagnostic): HTMLElement {
    return element(
      "li",
      { className: severity },
      element("b", {}, severity),
      place && element("button", { className: "place", onclick: () => this.reveal(place) }, `${place.line}:${place.column}`),
      element("span", {}, showControls(message.slice(0, 5000))),
      hint !== undefined && element("div", { className: "quiet" }, `hint: ${showControls(hint)}`),
    );
  }
}
