// The playground's page. This file joins its parts; docs/playground.md tells what they do for a visitor.
import { reasonOf } from "./assets";
import { type Catalog, loadCatalog, programOf } from "./catalog";
import { prepareCore } from "./core";
import { DebuggerPane, DebugSession } from "./debugger";
import { Button, byId, element } from "./dom";
import { Assistant } from "./editor/assistant";
import { Editor } from "./editor/editor";
import { Guide, setUpSharing, setUpTheme } from "./header";
import { type Job, Run } from "./job";
import { showNotice } from "./notice";
import { Output } from "./output";
import type { Program } from "./protocol";
import { drawLimits, drawOptions } from "./settings";
import { Tabs } from "./tabs";
import type { Work } from "./work";
import { Workspace } from "./workspace";

class Playground {
  readonly workspace: Workspace;

  readonly #assistant = new Assistant();
  readonly #editor = new Editor(this.#assistant.extension, (text) => this.#change({ text }));
  readonly #output = new Output((place) => this.#editor.reveal(place));
  readonly #debugger = new DebuggerPane((place) => this.#editor.reveal(place));
  readonly #guide = new Guide();
  readonly #tabs = new Tabs(byId("tabs"));
  readonly #readLimits = drawLimits();

  readonly #languages = byId("language", HTMLSelectElement);
  readonly #examples = byId("example", HTMLSelectElement);
  readonly #arguments = byId("arguments", HTMLInputElement);
  readonly #input = byId("input", HTMLTextAreaElement);
  readonly #stop = new Button("stop", () => this.#job?.stop());

  #job?: Job;

  constructor(catalog: Catalog) {
    this.workspace = new Workspace(catalog, () => this.#open());
    setUpSharing(() => this.workspace.work);

    this.#languages.append(...catalog.map(({ name, title }) => element("option", { value: name }, title)));
    this.#languages.onchange = () => this.workspace.openDraft(catalog[this.#languages.selectedIndex] ?? catalog[0]);
    this.#examples.onchange = () => {
      const { examples } = this.workspace.language;
      this.workspace.openExample(examples.find(({ name }) => name === this.#examples.value) ?? examples[0]);
    };
    this.#arguments.oninput = () => this.#change({ arguments: this.#arguments.value });
    this.#input.oninput = () => this.#change({ input: this.#input.value });

    new Button("run", () => this.#start("run"));
    new Button("debug", () => this.#start("debug"));
    new Button("breakpoint", () => this.#editor.toggleBreakpoint());
    window.addEventListener("keydown", (event) => this.#press(event));
    window.addEventListener("hashchange", () => void this.workspace.openAddress());
  }

  get #program(): Program {
    // The editor's text is the work's, but for its line ends.
    return programOf(this.workspace.language, { ...this.workspace.work, text: this.#editor.text });
  }

  /** Shows the work that the workspace has opened. */
  #open(): void {
    const { language, work } = this.workspace;
    this.#job?.stop();
    this.#output.clear();
    this.#editor.open(work.text);
    this.#arguments.value = work.arguments;
    this.#input.value = work.input;
    drawOptions(language, work.options, (options) => this.#change({ options }));

    this.#guide.language = language;
    this.#languages.value = language.name;
    byId("summary").textContent = language.summary;
    byId("expansion").replaceChildren();
    this.#examples.replaceChildren(
      element("option", { value: "", disabled: true }, "Pick one…"),
      ...language.examples.map(({ name }) => element("option", {}, name)),
    );
    prepareCore(language.module);
    this.#refresh();
  }

  #change(change: Partial<Work>): void {
    // A run can go on, but the debugger would point into a text that is no longer its program.
    if (this.#job instanceof DebugSession) {
      this.#job.stop();
    }
    this.workspace.change(change);
    this.#refresh();
  }

  /** Updates all that depends on the work. */
  #refresh(): void {
    const { language, work, example } = this.workspace;
    const program = this.#program;
    const showsExpansion = language.hasPreprocessor && program.options.opp === "true";
    this.#examples.value = example?.name ?? "";
    this.#tabs.offer(byId("expansion-tab"), showsExpansion);
    byId("options-count").textContent = String(Object.keys(work.options).length || "");
    this.#assistant.follow({ module: language.module, program, showsExpansion }, this.#editor);
  }

  #start(kind: "run" | "debug"): void {
    this.#job?.stop();
    const { language, work } = this.workspace;
    const launch = { program: this.#program, arguments: work.arguments, input: work.input, limits: this.#readLimits() };
    const stage = { editor: this.#editor, output: this.#output };
    const onEnd = (): void => {
      this.#job = undefined;
      this.#stop.isEnabled = false;
      prepareCore(this.workspace.language.module);
    };
    this.#job =
      kind === "run"
        ? new Run(language.module, launch, stage, onEnd)
        : new DebugSession(this.#debugger, language.module, launch, stage, onEnd);
    this.#stop.isEnabled = true;
    void this.#job.start();
  }

  #press(event: KeyboardEvent): void {
    const hasModifier = event.ctrlKey || event.metaKey;
    if (hasModifier && event.key === "Enter") {
      this.#start(event.shiftKey ? "debug" : "run");
    } else if (hasModifier && event.key === ".") {
      this.#job?.stop();
    } else if (event.key === "F9") {
      this.#editor.toggleBreakpoint();
    } else if (event.key === "F10" && this.#debugger.session) {
      byId(event.shiftKey ? "back" : "step").click();
    } else {
      return;
    }
    event.preventDefault();
  }
}

setUpTheme();
try {
  await new Playground(await loadCatalog()).workspace.openAddress();
} catch (error) {
  showNotice("error", `The playground cannot start: ${reasonOf(error)}.`, { Reload: () => location.reload() });
}
