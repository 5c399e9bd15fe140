import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, placeholder, tooltips } from "@codemirror/view";
import { byId, element } from "../dom";
import { formatCount } from "../format";
import type { Place, Problem, Span, Token } from "../protocol";
import { breakpoints, breakpointsOf, setBreakpoints, toggleBreakpoint } from "./breakpoints";
import { marks, setCurrent, setTokens, spanAt } from "./marks";

/** Comments often stand in columns, which wrapping would break on a phone. There only very long lines call for it. */
const wrapping = EditorView.contentAttributes.compute(["doc"], ({ doc }) => {
  const wraps = window.innerWidth > 600 || [...doc.iterLines()].some((line) => line.length > 160);
  return { class: wraps ? "cm-lineWrapping" : "" };
});

/** Keeps tooltips off the buttons above the editor. */
const tooltipSpace = tooltips({
  tooltipSpace: ({ dom }) => {
    const { clientWidth, clientHeight: bottom } = document.documentElement;
    return { top: Math.max(dom.getBoundingClientRect().top, 0), left: 4, right: clientWidth - 4, bottom };
  },
});

/** The program's editor, with the bar below it that names the first problem. Tab leaves it, as it leaves any field. */
export class Editor {
  readonly #view = new EditorView({ parent: byId("editor") });
  readonly #extensions: Extension;

  // What is underlined: the problems of the text, and where its last run has failed. An edit outdates both.
  #problems: Problem[] = [];
  #failure?: Problem;

  constructor(assistance: Extension, onEdit: (text: string) => void) {
    this.#extensions = [
      assistance,
      breakpoints,
      marks,
      history(),
      search({ top: true }),
      bracketMatching(),
      highlightSpecialChars(),
      highlightActiveLineGutter(),
      placeholder("Write a program, or pick an example."),
      wrapping,
      tooltipSpace,
      EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
      // Mod-Enter is left to the page, where it runs the program.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) {
          this.#problems = [];
          this.#failure = undefined;
          onEdit(this.text);
        }
      }),
    ];
  }

  /** Shows another program, without the history and the breakpoints of the one before. */
  open(text: string): void {
    this.#view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
    this.#view.scrollDOM.scrollTo(0, 0);
    this.#failure = undefined;
    this.showProblems([]);
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** The lines that have one. */
  get breakpoints(): number[] {
    return breakpointsOf(this.#view.state);
  }

  set breakpoints(lines: number[]) {
    this.#view.dispatch({ effects: setBreakpoints.of(lines) });
  }

  toggleBreakpoint(): void {
    toggleBreakpoint(this.#view, this.#view.state.selection.main.head);
  }

  showTokens(tokens: Token[]): void {
    this.#view.dispatch({ effects: setTokens.of(tokens) });
  }

  /** Lights the instruction at a place, or without a place none. */
  showCurrent(place?: Place, length = 1): void {
    const span = place ? spanAt(this.#view.state.doc, place, length) : null;
    this.#view.dispatch({ effects: setCurrent.of(span) });
    if (span) {
      this.#scrollTo(span.from);
    }
  }

  showProblems(problems: Problem[]): void {
    this.#problems = problems;
    this.#underline();
    const first = problems.find(({ severity }) => severity === "error") ?? problems[0];
    byId("problems").replaceChildren(first ? this.#summarise(first, problems.length - 1) : "");
  }

  /** Underlines where a run has failed, beside the problems that the text has. Without a failure it clears that. */
  showFailure(failure?: { place: Place; message: string; hint?: string }): void {
    if (failure || this.#failure) {
      this.#failure = failure && { ...failure, ...this.#wordAt(failure.place), severity: "error" };
      this.#underline();
    }
  }

  reveal(place: Place): void {
    this.#select(this.#wordAt(place));
  }

  /** Returns the word that starts at a place, or else the one character there. */
  #wordAt(place: Place): Span {
    const character = spanAt(this.#view.state.doc, place, 1);
    const word = this.#view.state.wordAt(character.from);
    return word?.from === character.from ? { from: word.from, to: word.to } : character;
  }

  #select(span: Span): void {
    const within = (position: number): number => Math.min(position, this.#view.state.doc.length);
    this.#view.dispatch({ selection: { anchor: within(span.to), head: within(span.from) }, scrollIntoView: true });
    this.#view.focus();
  }

  /** Scrolls the editor alone. CodeMirror's own way also scrolls the page, away from the debugger's buttons. */
  #scrollTo(position: number): void {
    const { scrollDOM, documentTop, defaultLineHeight: margin } = this.#view;
    const frame = scrollDOM.getBoundingClientRect();
    // A line that is far away has not been drawn, and so has no coordinates.
    const drawn = this.#view.coordsAtPos(position);
    const y = (drawn?.top ?? documentTop + this.#view.lineBlockAt(position).top) - frame.top;
    if (y < 0 || y > frame.height - 2 * margin) {
      scrollDOM.scrollTop += y - frame.height / 2;
    }
    const x = drawn ? drawn.left - frame.left : frame.width / 2;
    if (x < 2 * margin || x > frame.width - margin) {
      scrollDOM.scrollLeft += x - frame.width / 2;
    }
  }

  #underline(): void {
    const failure = this.#failure;
    const isNew = failure && !this.#problems.some(({ from, severity }) => from === failure.from && severity === "error");
    const all = isNew ? [...this.#problems, failure] : this.#problems;
    this.#view.dispatch(setDiagnostics(this.#view.state, all.map(diagnosticOf)));
  }

  #summarise(problem: Problem, others: number): HTMLElement {
    return element(
      "button",
      { className: `problem ${problem.severity}`, onclick: () => this.#select(problem) },
      element("b", {}, `Line ${this.#view.state.doc.lineAt(problem.from).number}`),
      element("span", {}, problem.message, problem.hint !== undefined && element("i", {}, ` — ${problem.hint}`)),
      others > 0 && element("small", {}, `and ${formatCount(others, "other")}`),
    );
  }
}

function diagnosticOf({ from, to, severity, message, hint, notes = [] }: Problem): Diagnostic {
  const details = [...(hint === undefined ? [] : [`hint: ${hint}`]), ...notes.map((note) => `note: ${note}`)];
  return {
    from,
    to,
    message,
    severity: severity === "note" ? "info" : severity,
    renderMessage: () => element("div", {}, message, ...details.map((detail) => element("div", { className: "quiet" }, detail))),
  };
}
