import { Button, byId, element } from "./dom";
import { formatSize, showControls } from "./format";

/** Laying out more than this, several times a second, would make the page sluggish. */
const maxShownBytes = 32 << 10;
const maxShownLines = 1000;

/** The time between two drawings. Where one takes long, the next waits several times as long. */
const drawIntervalMs = 60;

/** One of the two streams that a program writes. It shows the end, and keeps all for Download. */
export class Stream {
  readonly #download: Button;
  #chunks: Uint8Array<ArrayBuffer>[] = [];
  #size = 0;
  #drawnSize?: number;
  #timer?: number;
  #drawingMs = 0;

  /** The ids of its elements start with the name. */
  constructor(private readonly name: "output" | "stderr") {
    this.#download = new Button(`${name}-download`, () => this.#save());
  }

  clear(): void {
    this.#chunks = [];
    this.#size = 0;
    this.draw();
  }

  write(bytes: Uint8Array<ArrayBuffer>): void {
    this.#chunks.push(bytes);
    this.#size += bytes.length;
    this.#timer ??= window.setTimeout(() => this.draw(), Math.max(drawIntervalMs, 4 * this.#drawingMs));
  }

  /** Shows what has been written, without the usual delay. */
  draw(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#drawnSize === this.#size) {
      return;
    }
    const began = performance.now();
    this.#drawnSize = this.#size;
    this.#download.isEnabled = this.#size > 0;
    const scroller = byId(`${this.name}-scroller`);
    const wasAtEnd = scroller.scrollTop + scroller.clientHeight >= scroller.scrollHeight - 40;

    const tail = this.#tail();
    byId(this.name).textContent = showControls(new TextDecoder().decode(tail));
    const cut = byId(`${this.name}-cut`);
    cut.hidden = tail.length === this.#size;
    cut.textContent = `The last ${formatSize(tail.length)} of ${formatSize(this.#size)}. Download has it all.`;
    if (wasAtEnd) {
      scroller.scrollTop = scroller.scrollHeight;
    }
    this.#drawingMs = performance.now() - began;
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

  #save(): void {
    const href = URL.createObjectURL(new Blob(this.#chunks, { type: "application/octet-stream" }));
    element("a", { href, download: `${this.name}.txt` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
