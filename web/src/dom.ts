/** Makes an element. A string among its children becomes text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string | false | undefined)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

/** Finds an element of index.html. */
export function byId(id: string): HTMLElement;
export function byId<Type extends HTMLElement>(id: string, type: new () => Type): Type;
export function byId(id: string, type: new () => HTMLElement = HTMLElement): HTMLElement {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`index.html has no ${type.name} #${id}`);
  }
  return found;
}

/** A button of index.html. It stays focusable while it is disabled, so that the keyboard does not lose its place. */
export class Button {
  readonly element: HTMLElement;

  constructor(id: string, action: () => unknown) {
    this.element = byId(id);
    this.element.addEventListener("click", () => this.element.getAttribute("aria-disabled") !== "true" && action());
  }

  set isEnabled(isEnabled: boolean) {
    this.element.setAttribute("aria-disabled", String(!isEnabled));
  }

  /** Changes the icon, by its id in index.html, and the label. */
  show(icon: string, label: string): void {
    this.element.querySelector("use")?.setAttribute("href", `#icon-${icon}`);
    this.element.querySelector("span")?.replaceChildren(label);
  }
}
