// Draws what a program has stored. Every language describes that in the same four shapes.
import { element } from "./dom";
import type { Slot, View } from "./protocol";

export function drawState(views: View[]): HTMLElement[] {
  if (views.length === 0) {
    return [element("p", { className: "quiet" }, "Nothing is stored.")];
  }
  return views.map((view) =>
    element("div", { className: `view ${view.shape}` }, element("h3", {}, titleOf(view)), drawSlots(view)),
  );
}

function titleOf({ title, shape, slots }: View): string {
  return shape === "stack" && slots.length > 1 ? `${title}, top first` : title;
}

function drawSlots({ shape, slots, omitted }: View): HTMLElement {
  if (slots.length === 0) {
    return element("p", { className: "quiet" }, shape === "cells" ? "all 0" : "empty");
  }
  const more = omitted > 0 && element("li", { className: "quiet more" }, `and ${omitted.toLocaleString("en")} more`);
  return element("ul", {}, ...slots.map((slot) => drawSlot(slot, shape === "tape")), more);
}

function drawSlot({ label, value, hasChanged, isCurrent }: Slot, isOnTape: boolean): HTMLElement {
  const slot = element(
    "li",
    { className: "slot" },
    element("span", { className: "label" }, label),
    element("span", { className: "value" }, value),
    isOnTape && element("span", { className: "character" }, characterOf(Number(value))),
    hasChanged === true && element("span", { className: "unseen" }, "changed"),
  );
  slot.classList.toggle("changed", hasChanged === true);
  slot.classList.toggle("zero", value === "0");
  if (isCurrent) {
    slot.setAttribute("aria-current", "true");
  }
  return slot;
}

function characterOf(code: number): string {
  return code > 32 && code < 127 ? String.fromCharCode(code) : "";
}

/** Scrolls each tape so that its pointer shows. It starts at cell 0 while it can, so that the picture stands still. */
export function centreTapes(parent: HTMLElement): void {
  for (const tape of parent.querySelectorAll<HTMLElement>(".tape ul")) {
    const cells = [...tape.children] as HTMLElement[];
    const current = cells.find((cell) => cell.hasAttribute("aria-current"));
    const origin = cells.find((cell) => cell.firstChild?.textContent === "0");
    tape.tabIndex = 0;
    if (!current) {
      continue;
    }
    const reach = current.offsetLeft - (origin?.offsetLeft ?? Infinity);
    const fits = origin && reach >= 0 && reach + current.offsetWidth <= tape.clientWidth;
    tape.scrollLeft = fits ? origin.offsetLeft : current.offsetLeft - (tape.clientWidth - current.offsetWidth) / 2;
  }
}
