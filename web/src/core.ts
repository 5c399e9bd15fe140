import { addressOf, loadModule, reasonOf } from "./assets";
import { type Failure, failure, type FromWorker, type Limits, type Methods, type Reply } from "./protocol";

/** How long after its time limit a worker may take to end a request itself, which gives the error a position. */
const graceMs = 1500;

/**
 * A Web Worker with esorun's core in it. It takes one request at a time, and queues the rest.
 *
 * A worker that computes receives no messages, so the only way to stop it is to end it. Every request then gets the
 * failure that it was ended with.
 */
export class Core {
  onOutput: (bytes: Uint8Array<ArrayBuffer>) => void = () => {};
  onStderr: (bytes: Uint8Array<ArrayBuffer>) => void = () => {};

  /** Settles when the worker can take requests, or has ended. */
  readonly ready: Promise<void>;

  readonly #worker = new Worker(addressOf("worker.js"), { type: "module" });
  #queue: Promise<unknown>;
  #becomeReady = (): void => {};
  #pending?: { timeoutMs: number; resolve: (json: string) => void };
  #watchdog?: number;
  #ending?: Failure;

  constructor(readonly module: string) {
    this.#queue = this.ready = new Promise((resolve) => (this.#becomeReady = resolve));
    this.#worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.#receive(data);
    this.#worker.onerror = () => this.end(unloadable("its script does not start"));
    loadModule(module).then(
      (compiled) => this.#worker.postMessage(compiled),
      (error) => this.end(unloadable(reasonOf(error))),
    );
  }

  get hasEnded(): boolean {
    return this.#ending !== undefined;
  }

  ask<M extends keyof Methods>(
    method: M,
    request: Methods[M]["takes"] & { limits: Limits },
  ): Promise<Reply<Methods[M]["gives"]>> {
    const json = this.#queue.then(
      () =>
        new Promise<string>((resolve) => {
          this.#pending = { timeoutMs: request.limits.timeoutMs, resolve };
          if (this.#ending) {
            this.end();
          } else {
            this.#worker.postMessage(JSON.stringify({ method, ...request }));
          }
        }),
    );
    this.#queue = json;
    return json.then((reply) => JSON.parse(reply) as Reply<Methods[M]["gives"]>);
  }

  end(reason: Failure = { kind: "stopped", diagnostics: [] }): void {
    this.#ending ??= reason;
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#becomeReady();
    this.#settle(JSON.stringify({ failure: this.#ending }));
  }

  #receive(message: FromWorker): void {
    switch (message.type) {
      case "ready":
        return this.#becomeReady();
      case "started":
        if (this.#pending?.timeoutMs) {
          this.#watchdog = window.setTimeout(() => this.end(message.timeFailure), this.#pending.timeoutMs + graceMs);
        }
        return;
      case "output":
        return this.onOutput(message.bytes);
      case "stderr":
        return this.onStderr(message.bytes);
      case "reply":
        return this.#settle(message.json);
      case "died":
        return this.end(message.failure);
    }
  }

  #settle(json: string): void {
    clearTimeout(this.#watchdog);
    this.#pending?.resolve(json);
    this.#pending = undefined;
  }
}

function unloadable(reason: string): Failure {
  return failure(`cannot load the language: ${reason}`, "check the connection, and try again");
}

let spare: Core | undefined;

/** Starts a worker ahead of need, so that the next run does not wait for one. */
export function prepareCore(module: string): Core {
  if (spare?.module !== module || spare.hasEnded) {
    spare?.end();
    spare = new Core(module);
  }
  return spare;
}

/** Returns an unused worker. Each run gets its own, since a worker never gives memory back. */
export function takeCore(module: string): Core {
  const core = prepareCore(module);
  spare = undefined;
  return core;
}
