import { Button, byId, element } from "./dom";
import { formatSize, showControls } from "./format";
import type { Diagnostic, Place } from "./protocol";

/** Laying out more than this, several times a second, would make the page sluggish. */
const maxShownBytes = 32 << 10;
const maxShownLines = 1000;

/** The time between two drawings. Where one takes long, the next waits several times as long. */
const drawIntervalMs = 60;

const maxMessages = 100;

export type Tone = "idle" | "busy" | "good" | "bad";

/** The output pane: the end of what a program has written, the messages about it, and the status line. */
export class Output {
  readonly #scroller = byId("output-scroller");
  readonly #messages = byId("messages");
  readonly #download = new Button("download", () => this.#save());
  #chunks: Uint8Array<ArrayBuffer>[] = [];
  #size = 0;
  #timer?: number;
  #drawingMs = 0;

  constructor(private readonly reveal: (place: Place) => void) {}

  clear(): void {
    this.#chunks = [];
    this.#size = 0;
    this.#messages.replaceChildren();
    this.draw();
    this.setStatus("idle", "Ready");
  }

  write(bytes: Uint8Array<ArrayBuffer>): void {
    this.#chunks.push(bytes);
    this.#size += bytes.length;
    this.#timer ??= window.setTimeout(() => this.draw(), Math.max(drawIntervalMs, 4 * this.#drawingMs));
  }

  /** Shows what has been written, without the usual delay. */
  draw(): void {
    const began = performance.now();
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#download.isEnabled = this.#size > 0;
    const { scrollTop, clientHeight, scrollHeight } = this.#scroller;
    const wasAtEnd = scrollTop + clientHeight >= scrollHeight - 40;

    const tail = this.#tail();
    byId("output").textContent = showControls(new TextDecoder().decode(tail));
    const cut = byId("output-cut");
    cut.hidden = tail.length === this.#size;
    cut.textContent = `The last ${formatSize(tail.length)} of ${formatSize(this.#size)}. Download has it all.`;
    if (wasAtEnd) {
      this.#scroller.scrollTop = this.#scroller.scrollHeight;
    }
    this.#drawingMs = performance.now() - began;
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

  #tail(): Uint8Array {
    const tail = new Uint8Array(Math.min(this.#size, maxShownBytes));
    let missing = tail.length;
    for (let i = this.#chunks.length - 1; missing > 0; i--) {
      const part = this.#chunks[i]?.subarray(-missing) ?? tail;
      missing -= part.length;
      tail.set(part, missing);
    }
    let lines = 0;
    return tail.subarray(tail.findLastIndex((byte) => byte === 0x0a && ++lines > maxShownLines) + 1);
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

  #save(): void {
    const href = URL.createObjectURL(new Blob(this.#chunks, { type: "application/octet-stream" }));
    element("a", { href, download: "output.txt" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
