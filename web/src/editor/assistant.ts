import { acceptCompletion, autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { activateHover, type EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import { Core } from "../core";
import { byId, element } from "../dom";
import { formatSize } from "../format";
import type { Failure, Limits, Methods, Problem, Program, Reply } from "../protocol";
import type { Editor } from "./editor";

/** A text that takes more to check, such as a macro that doubles itself, gets that limit's error. */
const limits: Limits = { timeoutMs: 10_000, steps: 0, output: 0, memory: 128 << 20 };

/** Errors wait for a pause in typing, since a word that is half typed is usually wrong. */
const checkDelayMs = 350;

/** What the assistant is asked about. */
export interface Subject {
  module: string;
  program: Program;
  showsExpansion: boolean;
}

/**
 * Gives the editor its colours, errors, hover and completion, and shows the preprocessor's expansion. All come from
 * the language itself, in a worker of their own, so that they go on while a program runs. None runs the program.
 */
export class Assistant {
  readonly extension: Extension = [
    hoverTooltip((_, offset, side) => this.#hover(side < 0 ? offset - 1 : offset), { hideOnChange: true }),
    autocompletion({ override: [(context) => this.#complete(context)], icons: false }),
    keymap.of([
      { key: "F1", run: showHover },
      { key: "Tab", run: acceptCompletion },
    ]),
  ];

  #core?: Core;
  #subject?: Subject;
  #queue: Promise<unknown> = Promise.resolve();
  #checkTimer?: number;

  /** Brings the editor up to date with a subject. The answers for an earlier one are dropped. */
  follow(subject: Subject, editor: Editor): void {
    this.#subject = subject;
    void this.#colour(subject, editor);
    clearTimeout(this.#checkTimer);
    this.#checkTimer = window.setTimeout(() => void this.#check(subject, editor), checkDelayMs);
  }

  /**
   * Drops a question whose subject has changed before its turn, so that fast typing builds no backlog. Each question
   * gets a live worker, also if the one before has ended it at a limit.
   */
  #ask<M extends keyof Methods>(subject: Subject, method: M, request: Methods[M]["takes"]): Promise<Reply<Methods[M]["gives"]>> {
    const reply = this.#queue.then(() =>
      subject === this.#subject ? this.#coreFor(subject).ask(method, { ...request, limits }) : {},
    );
    this.#queue = reply;
    return reply;
  }

  #coreFor({ module }: Subject): Core {
    if (this.#core?.module !== module || this.#core.hasEnded) {
      this.#core?.end();
      this.#core = new Core(module);
    }
    return this.#core;
  }

  async #colour(subject: Subject, editor: Editor): Promise<void> {
    const { result } = await this.#ask(subject, "tokens", { program: subject.program });
    if (result && subject === this.#subject) {
      editor.showTokens(result);
    }
  }

  async #check(subject: Subject, editor: Editor): Promise<void> {
    const { program } = subject;
    const checked = await this.#ask(subject, "check", { program });
    if (subject !== this.#subject) {
      return;
    }
    editor.showProblems(checked.result ?? problemsOf(checked.failure));
    if (!subject.showsExpansion) {
      return;
    }
    const { result, failure } = await this.#ask(subject, "expand", { program });
    if (subject === this.#subject) {
      const remark = result
        ? result.omitted > 0 && `\n… and ${formatSize(result.omitted)} more`
        : failure?.diagnostics[0]?.message;
      byId("expansion").replaceChildren(result?.text ?? "", element("span", { className: "quiet" }, remark));
    }
  }

  async #hover(offset: number): Promise<Tooltip | null> {
    const subject = this.#subject;
    const hover = subject && (await this.#ask(subject, "hover", { program: subject.program, offset })).result;
    if (!hover || subject !== this.#subject) {
      return null;
    }
    const dom = element(
      "div",
      { className: "help" },
      hover.signature !== "" && element("pre", {}, hover.signature),
      hover.help !== "" && element("p", {}, hover.help),
      hover.expansion !== "" && element("pre", {}, element("span", { className: "quiet" }, "expands to "), hover.expansion),
    );
    return { pos: hover.from, end: hover.to, above: true, create: () => ({ dom }) };
  }

  async #complete(context: CompletionContext): Promise<CompletionResult | null> {
    // An edit drops this question, and only so does CodeMirror ask the next.
    context.addEventListener("abort", () => {}, { onDocChange: true });
    const { pos, explicit } = context;
    const subject = this.#subject;
    const offered = subject && (await this.#ask(subject, "complete", { program: subject.program, offset: pos })).result;
    if (!offered) {
      return null;
    }
    // Unasked, the list shows only while it can add something, or it would take the Enter at the end of a line.
    const typed = subject.program.text.slice(offered.from, offered.to);
    if (!explicit && (typed === "" || offered.symbols.some(({ name }) => name.length === typed.length))) {
      return null;
    }
    const options = offered.symbols.map(({ name, signature, help, class: kind }) => ({
      label: name,
      detail: detailOf(name, signature) || kind,
      info: help === "" ? undefined : help,
    }));
    return { from: offered.from, to: offered.to, options, filter: false, getMatch: () => [0, typed.length] };
  }
}

/** Leaves out the name that a signature starts with, since the list shows it already. */
function detailOf(name: string, signature: string): string {
  return `${signature} `.startsWith(`${name} `) ? signature.slice(name.length + 1) : signature;
}

function showHover(view: EditorView): boolean {
  activateHover(view, view.state.selection.main.head, 1, {
    until: (transaction) => transaction.docChanged || !!transaction.selection,
  });
  return true;
}

/** A failure to check, as for a bad option, is shown at the start of the text. */
function problemsOf(failure?: Failure): Problem[] {
  return failure?.diagnostics.slice(0, 1).map((diagnostic) => ({ ...diagnostic, from: 0, to: 0 })) ?? [];
}
