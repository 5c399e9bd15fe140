import { type Catalog, type Example, type Language, workOf } from "./catalog";
import { decodeLink, LinkError } from "./link";
import { hideNotice, showNotice } from "./notice";
import { recall, remember } from "./storage";
import { isSameWork, parseWork, type Work } from "./work";

/**
 * Decides which work the page shows, and where changes to it are kept.
 *
 * Each language has one draft. A link, or an example that would replace the visitor's own writing, opens as a visit
 * instead. A visit leaves the draft alone until the visitor says otherwise, and lasts as long as its tab.
 */
export class Workspace {
  language: Language;
  work: Work;
  #isVisiting = false;
  #hasWarned = false;

  constructor(
    private readonly catalog: Catalog,
    private readonly onOpen: () => void,
  ) {
    this.language = this.#find(recall("localStorage", "language")?.name) ?? catalog[0];
    this.work = this.#draftOf(this.language);
  }

  /** The example that the work is, unchanged. */
  get example(): Example | undefined {
    return exampleOf(this.language, this.work);
  }

  /** Opens what the address names: this tab's visit, a link, or the draft. */
  async openAddress(): Promise<void> {
    const fragment = location.hash.slice(1);
    const visit = recall("sessionStorage", "visit");
    const visited = visit?.fragment === fragment ? parseWork(visit.work) : undefined;
    if (!visited && fragment === "") {
      return this.openDraft(this.language);
    }
    try {
      this.#visit(visited ?? (await decodeLink(fragment)));
    } catch (error) {
      if (!(error instanceof LinkError)) {
        throw error;
      }
      this.openDraft(this.language);
      showNotice("error", error.message, { Dismiss: hideNotice });
    }
  }

  openDraft(language: Language): void {
    this.#endVisit();
    remember("localStorage", "language", { name: language.name });
    this.#open(language, this.#draftOf(language));
  }

  openExample(example: Example): void {
    this.#endVisit();
    if (this.#hasOwnDraft()) {
      this.#visit(workOf(this.language, example));
    } else {
      this.#open(this.language, workOf(this.language, example));
      this.#keepAsDraft();
    }
  }

  change(change: Partial<Work>): void {
    this.work = { ...this.work, ...change };
    if (this.#isVisiting && this.#hasOwnDraft()) {
      this.#keepAsVisit();
    } else {
      this.#keepAsDraft();
    }
  }

  #visit(work: Work): void {
    const language = this.#find(work.language);
    if (!language) {
      throw new LinkError(`This link is for the language “${work.language.slice(0, 40)}”, which this playground does not have.`);
    }
    // The catalog lists no permission, so this drops those too.
    const given = Object.entries(work.options);
    const kept = given.filter(([name]) => language.options.some((option) => option.name === name));
    this.#isVisiting = true;
    this.#open(language, { ...work, options: Object.fromEntries(kept) });
    this.#keepAsVisit();

    const sentences = [
      location.hash === "" ? "This is an example." : "This program came from a link, and runs only when you say so.",
    ];
    if (kept.length < given.length) {
      sentences.push("The link also set permissions or unknown options, which were left out.");
    }
    if (this.#hasOwnDraft()) {
      sentences.push(`Your own ${language.title} draft is kept.`);
      showNotice("info", sentences.join(" "), {
        "Back to my draft": () => this.openDraft(language),
        "Replace my draft": () => this.#keepAsDraft(),
      });
    } else {
      showNotice("info", sentences.join(" "), { Dismiss: hideNotice });
    }
  }

  #endVisit(): void {
    this.#isVisiting = false;
    remember("sessionStorage", "visit");
    history.replaceState(null, "", location.pathname + location.search);
    hideNotice();
  }

  #open(language: Language, work: Work): void {
    this.language = language;
    this.work = work;
    this.onOpen();
  }

  #keepAsVisit(): void {
    remember("sessionStorage", "visit", { fragment: location.hash.slice(1), work: this.work });
  }

  #keepAsDraft(): void {
    if (this.#isVisiting) {
      this.#endVisit();
      remember("localStorage", "language", { name: this.language.name });
    }
    if (!remember("localStorage", `draft.${this.language.name}`, this.work) && !this.#hasWarned) {
      this.#hasWarned = true;
      showNotice("error", "The browser does not store this draft, so it will not survive a reload.", { Dismiss: hideNotice });
    }
  }

  #draftOf(language: Language): Work {
    return parseWork(recall("localStorage", `draft.${language.name}`)) ?? workOf(language, language.examples[0]);
  }

  #hasOwnDraft(): boolean {
    return exampleOf(this.language, this.#draftOf(this.language)) === undefined;
  }

  #find(name: unknown): Language | undefined {
    return this.catalog.find((language) => language.name === name);
  }
}

function exampleOf(language: Language, work: Work): Example | undefined {
  return language.examples.find((example) => isSameWork(workOf(language, example), work));
}
