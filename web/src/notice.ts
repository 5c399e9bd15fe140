import { byId, element } from "./dom";

/** Shows a message below the header, in place of the one before, with a button for each action. */
export function showNotice(tone: "info" | "error", message: string, actions: Record<string, () => void> = {}): void {
  const buttons = Object.entries(actions).map(([label, onclick]) => element("button", { className: "small", onclick }, label));
  byId("notice").replaceChildren(element("div", { className: `notice ${tone}` }, element("p", {}, message), ...buttons));
}

export function hideNotice(): void {
  byId("notice").replaceChildren();
}
