// The buttons of the header: Guide, Share and the theme.
import { load, reasonOf } from "./assets";
import type { Language } from "./catalog";
import { Button, byId, element } from "./dom";
import { encodeLink } from "./link";
import { recall, remember } from "./storage";
import type { Work } from "./work";

/** The guide to the chosen language. It opens beside the editor, or over it where there is no room. */
export class Guide {
  readonly #pane = byId("guide");
  readonly #button = new Button("open-guide", () => this.#setOpen(this.#pane.hidden));
  #language?: Language;

  constructor() {
    new Button("close-guide", () => this.#setOpen(false));
    this.#pane.addEventListener("keydown", (event) => event.key === "Escape" && this.#setOpen(false));
  }

  set language(language: Language) {
    this.#language = language;
    void this.#fill();
  }

  #setOpen(isOpen: boolean): void {
    this.#pane.hidden = !isOpen;
    this.#button.element.setAttribute("aria-expanded", String(isOpen));
    (isOpen ? byId("guide-text") : this.#button.element).focus();
    void this.#fill();
  }

  async #fill(): Promise<void> {
    const language = this.#language;
    if (!language || this.#pane.hidden) {
      return;
    }
    let content: Node[];
    try {
      // This is the one piece of markup that the page loads, and it is the site's own.
      const html = await (await load(`guides/${language.name}.html`)).text();
      content = [...new DOMParser().parseFromString(html, "text/html").body.childNodes];
    } catch (error) {
      content = [element("p", {}, `Cannot load the guide: ${reasonOf(error)}.`)];
    }
    if (language === this.#language) {
      byId("guide-text").replaceChildren(...content);
    }
  }
}

export function setUpSharing(work: () => Work): void {
  const dialog = byId("share-dialog", HTMLDialogElement);
  const field = byId("link", HTMLInputElement);
  const result = byId("share-result");

  new Button("share", async () => {
    try {
      field.value = `${location.origin}${location.pathname}#${await encodeLink(work())}`;
      result.textContent = "";
    } catch (error) {
      field.value = "";
      result.textContent = reasonOf(error);
    }
    byId("share-link").hidden = field.value === "";
    dialog.showModal();
    field.setSelectionRange(0, field.value.length, "backward");
    field.scrollLeft = 0;
  });

  new Button("copy", async () => {
    try {
      await navigator.clipboard.writeText(field.value);
      result.textContent = "Copied.";
    } catch {
      // A browser has no clipboard for a site without HTTPS, and may refuse it to any.
      field.select();
      result.textContent = "The browser does not let the page copy it. The link is selected, so you can.";
    }
  });
}

/** The theme follows the system's, until the visitor picks the other one. */
export function setUpTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = recall("localStorage", "theme")?.isDark;
  const isDark = (): boolean => (typeof chosen === "boolean" ? chosen : system.matches);
  const show = (): void => {
    document.documentElement.style.colorScheme = isDark() ? "dark" : "light";
    button.show(isDark() ? "sun" : "moon", isDark() ? "Light theme" : "Dark theme");
  };
  const button = new Button("theme", () => {
    chosen = isDark() === system.matches ? !isDark() : undefined;
    remember("localStorage", "theme", { isDark: chosen });
    show();
  });
  system.addEventListener("change", show);
  show();
}
