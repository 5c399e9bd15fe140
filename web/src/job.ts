import { type Core, takeCore } from "./core";
import type { Editor } from "./editor/editor";
import { formatCount, formatSize, formatTime } from "./format";
import type { Output } from "./output";
import type { Failure, Launch } from "./protocol";

/** The parts of the page on which a job shows itself. */
export interface Stage {
  editor: Editor;
  output: Output;
}

/** A run or a debugging session, in a worker of its own. The page has one job at most. */
export abstract class Job {
  protected readonly core: Core;
  protected readonly output: Output;
  protected readonly editor: Editor;

  constructor(
    module: string,
    protected readonly launch: Launch,
    stage: Stage,
    private readonly onEnd: () => void,
  ) {
    this.output = stage.output;
    this.editor = stage.editor;
    this.core = takeCore(module);
    this.core.onOutput = (bytes) => this.output.stdout.write(bytes);
    this.core.onStderr = (bytes) => this.output.stderr.write(bytes);
    this.output.clear();
    this.output.setStatus("busy", "Loading the language");
    this.editor.showFailure();
  }

  abstract start(): Promise<void>;

  /** Whether the job is over. It then leaves the page alone, which may show another by now. */
  hasEnded = false;

  /** Ends the job at once, whatever its program is doing. */
  stop(): void {
    this.end();
    this.output.setStatus("idle", "Stopped");
  }

  protected end(): void {
    this.hasEnded = true;
    this.core.end();
    this.output.draw();
    this.onEnd();
  }

  /** Shows how the program has ended. */
  protected report(failure: Failure | undefined, ...figures: string[]): void {
    this.output.draw();
    if (!failure || (failure.kind === "exit" && failure.code === 0)) {
      return this.output.setStatus("good", "Finished", ...figures);
    }
    const state = failure.kind === "exit" ? `Exit code ${failure.code}` : failure.kind === "limit" ? "Limit reached" : "Failed";
    this.output.setStatus("bad", state, ...figures);
    this.output.addMessages(failure.diagnostics);
    const [first] = failure.diagnostics;
    if (first?.place && this.editor.text === this.launch.program.text) {
      this.editor.showFailure({ ...first, place: first.place });
    }
  }
}

/** Runs a program to its end, at full speed. */
export class Run extends Job {
  #began?: number;
  #clock?: number;

  override async start(): Promise<void> {
    await this.core.ready;
    if (this.hasEnded) {
      return;
    }
    this.#began = performance.now();
    this.output.setStatus("busy", "Running");
    this.#clock = window.setInterval(() => this.output.setStatus("busy", "Running", ...this.#elapsed()), 100);

    const { result, failure } = await this.core.ask("run", this.launch);
    if (this.hasEnded) {
      return;
    }
    this.end();
    if (!result) {
      return this.report(failure);
    }
    this.output.addMessages(result.notes);
    const hasRun = !failure || result.runMs > 0 || result.steps > 0;
    const figures = [
      formatTime(result.runMs),
      formatCount(result.steps, "step"),
      formatSize(result.memory),
      `compiled in ${formatTime(result.compileMs)}`,
    ];
    this.report(failure, ...(hasRun ? figures : []));
  }

  override stop(): void {
    super.stop();
    this.output.setStatus("idle", "Stopped", ...this.#elapsed());
  }

  protected override end(): void {
    clearInterval(this.#clock);
    super.end();
  }

  #elapsed(): string[] {
    return this.#began === undefined ? [] : [formatTime(performance.now() - this.#began)];
  }
}
