import { Button, byId, element } from "./dom";
import { centreTapes, drawState } from "./drawing";
import { formatCount } from "./format";
import { Job } from "./job";
import type { Move, Pause, Place, Reply } from "./protocol";

/** The speeds of Play, in steps a second, by the position of its slider. */
const speeds = [1, 2, 5, 10, 30, 100, 300, 1000, 10_000];
const maxFramesPerSecond = 30;

/** A move that takes longer than this shows that it is under way. */
const slowMoveMs = 300;

/** What the debugger goes on doing until the visitor pauses it. */
type Activity = "continuing" | "playing";

/** The debugger's pane. It shows one session at a time, and passes its buttons on to that. */
export class DebuggerPane {
  session?: DebugSession;

  readonly #reverse = new Button("reverse", () => this.session?.move("reverse"));
  readonly #back = new Button("back", () => this.session?.move("back"));
  readonly #step = new Button("step", () => this.session?.move("step"));
  readonly #next = new Button("next", () => this.session?.move("next"));
  readonly #finish = new Button("finish", () => this.session?.move("finish"));
  readonly #continue = new Button("continue", () => this.session?.toggle("continuing"));
  readonly #play = new Button("play", () => this.session?.toggle("playing"));
  readonly #slider = byId("speed", HTMLInputElement);

  constructor(private readonly reveal: (place: Place) => void) {
    this.#slider.max = String(speeds.length - 1);
    this.#slider.addEventListener("input", () => this.#showSpeed());
    this.#showSpeed();
  }

  get stepsPerSecond(): number {
    return speeds[this.#slider.valueAsNumber] ?? 1;
  }

  open(session: DebugSession): void {
    this.session = session;
    byId("debugger").hidden = false;
  }

  close(): void {
    if (byId("debugger").contains(document.activeElement)) {
      byId("debug").focus();
    }
    this.session = undefined;
    byId("debugger").hidden = true;
  }

  showButtons(pause: Pause, activity?: Activity): void {
    const canGoOn = pause.reason !== "ended";
    this.#back.isEnabled = this.#reverse.isEnabled = !activity && pause.steps > 0;
    this.#step.isEnabled = this.#next.isEnabled = this.#finish.isEnabled = !activity && canGoOn;
    this.#continue.isEnabled = canGoOn && activity !== "playing";
    this.#play.isEnabled = canGoOn && activity !== "continuing";
    this.#continue.show(activity === "continuing" ? "pause" : "continue", activity === "continuing" ? "Pause" : "Continue");
    this.#play.show(activity === "playing" ? "pause" : "play", activity === "playing" ? "Pause" : "Play");
  }

  showPause(pause: Pause): void {
    const link = (place: Place): HTMLElement =>
      element("button", { className: "place", onclick: () => this.reveal(place) }, `${place.line}:${place.column}`);
    const calls = element("p", { className: "trail" }, "called from", ...pause.calls.map(link), pause.hasEarlierCalls && "…");
    const origin = pause.origin.map(({ message, place }) => element("p", { className: "trail" }, message, place && link(place)));
    const views = byId("views");
    views.replaceChildren(...drawState(pause.views), ...(pause.calls.length > 0 ? [calls] : []), ...origin);
    centreTapes(views);
  }

  #showSpeed(): void {
    const speed = `${formatCount(this.stepsPerSecond, "step")}/s`;
    byId("speed-label").textContent = speed;
    this.#slider.setAttribute("aria-valuetext", speed);
  }
}

/** A program under the debugger. It stays open after the program's end, so that one can go back from there. */
export class DebugSession extends Job {
  #pause?: Pause;
  #activity?: Activity;
  #sentBreakpoints = "";

  /** The commands that have been given, one after another, so that none of several quick clicks is lost. */
  #commands = Promise.resolve();

  constructor(
    private readonly pane: DebuggerPane,
    ...job: ConstructorParameters<typeof Job>
  ) {
    super(...job);
  }

  override async start(): Promise<void> {
    const reply = await this.core.ask("debug", this.launch);
    if (reply.result && !this.hasEnded) {
      this.pane.open(this);
      byId("step").focus({ preventScroll: true });
      byId("step").scrollIntoView({ block: "nearest" });
    }
    this.#show(reply);
  }

  move(move: Move): void {
    this.#enqueue(async () => {
      const isBackward = move === "back" || move === "reverse";
      if (isBackward ? this.#pause?.steps === 0 : this.#pause?.reason === "ended") {
        return;
      }
      const slow = setTimeout(() => this.hasEnded || this.output.setStatus("busy", "Running"), slowMoveMs);
      const reply = await this.#ask(move);
      clearTimeout(slow);
      this.#show(reply);
    });
  }

  /** Starts to continue or to play, or pauses if that is under way. */
  toggle(activity: Activity): void {
    const isStarting = this.#activity === undefined && this.#pause?.reason !== "ended";
    this.#activity = isStarting ? activity : undefined;
    this.#showActivity();
    if (isStarting) {
      this.#enqueue(() => (activity === "playing" ? this.#play() : this.#continue()));
    }
  }

  protected override end(): void {
    this.#activity = undefined;
    this.pane.close();
    this.editor.showCurrent();
    super.end();
  }

  #enqueue(command: () => Promise<void>): void {
    this.#commands = this.#commands.then(command);
  }

  /** The worker replies after a short slice of the run, so the state is drawn as it goes and Pause gets a turn. */
  async #continue(): Promise<void> {
    const began = performance.now();
    while (this.#activity === "continuing") {
      const reply = await this.#ask("continue", 1, Math.round(performance.now() - began));
      if (reply.failure || reply.result?.reason !== "interrupted") {
        this.#activity = undefined;
      }
      this.#show(reply);
    }
  }

  async #play(): Promise<void> {
    while (this.#activity === "playing") {
      const began = performance.now();
      const count = Math.ceil(this.pane.stepsPerSecond / maxFramesPerSecond);
      const reply = await this.#ask("step", count);
      if (reply.failure || reply.result?.reason !== "arrived") {
        this.#activity = undefined;
      }
      this.#show(reply);
      // It waits a frame at a time, to notice Pause and a change of speed.
      while (this.#activity === "playing" && performance.now() - began < (1000 * count) / this.pane.stepsPerSecond) {
        await new Promise(requestAnimationFrame);
      }
    }
  }

  async #ask(move: Move, count = 1, elapsedMs = 0): Promise<Reply<Pause>> {
    const { limits } = this.launch;
    const lines = this.editor.breakpoints;
    if (String(lines) !== this.#sentBreakpoints) {
      // A breakpoint on a line without an instruction moves down to the next that has one.
      const { result } = await this.core.ask("break", { lines, limits });
      if (result && !this.hasEnded && String(lines) === String(this.editor.breakpoints)) {
        this.editor.breakpoints = result.lines;
        this.#sentBreakpoints = String(this.editor.breakpoints);
      }
    }
    return this.core.ask("move", { move, count, elapsedMs, limits });
  }

  #show({ result, failure }: Reply<Pause>): void {
    if (this.hasEnded) {
      return;
    }
    this.output.clearErrors();
    this.editor.showFailure();
    if (!result && (this.core.hasEnded || !this.#pause)) {
      this.end();
      return this.report(failure);
    }
    if (result) {
      this.#pause = result;
      this.pane.showPause(result);
      this.editor.showCurrent(result.place, result.length);
      this.output.addMessages(result.notes);
    }
    this.output.draw();
    this.#showActivity();
    if (failure || result?.reason === "ended") {
      this.report(failure, formatCount(this.#pause?.steps ?? 0, "step"));
    }
  }

  #showActivity(): void {
    const pause = this.#pause;
    if (!pause) {
      return;
    }
    this.pane.showButtons(pause, this.#activity);
    const steps = formatCount(pause.steps, "step");
    if (this.#activity) {
      this.output.setStatus("busy", this.#activity === "playing" ? "Playing" : "Running", steps);
    } else if (pause.place) {
      const state = pause.reason === "breakpoint" ? "Breakpoint" : "Paused";
      this.output.setStatus("idle", `${state} at ${pause.place.line}:${pause.place.column}`, steps);
    }
  }
}
