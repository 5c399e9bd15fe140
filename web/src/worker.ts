// The Web Worker: it starts a Go module, and carries messages between that and the page.
import "go-loader";
import { type Bounds, type Failure, failure, type FromWorker, type ToWorker } from "./protocol";

let deliver: ((request: string) => void) | undefined;
let bounds: Bounds | undefined;

function post(message: FromWorker, transfer: Transferable[] = []): void {
  self.postMessage(message, { transfer });
}

/** The object that web/internal/worker/serve_js.go calls. */
const port = {
  listen(receiver: (request: string) => void): void {
    deliver = receiver;
    post({ type: "ready" });
  },
  bound(json: string): void {
    bounds = JSON.parse(json) as Bounds;
    post({ type: "started", timeFailure: bounds.timeFailure });
  },
  write: (bytes: Uint8Array<ArrayBuffer>): void => post({ type: "output", bytes }, [bytes.buffer]),
  writeStderr: (bytes: Uint8Array<ArrayBuffer>): void => post({ type: "stderr", bytes }, [bytes.buffer]),
  reply: (json: string): void => post({ type: "reply", json }),
};

class CeilingReached extends Error {}

async function start(module: WebAssembly.Module): Promise<void> {
  const go = new Go();
  // Go calls this whenever its memory has grown, so the ceiling holds in every stage of every language.
  const imports = go.importObject.gojs;
  const afterGrowth = imports["runtime.resetMemoryDataView"];
  imports["runtime.resetMemoryDataView"] = (stackPointer) => {
    afterGrowth?.(stackPointer);
    if (bounds && (instance.exports.mem as WebAssembly.Memory).buffer.byteLength > bounds.memoryBytes) {
      throw new CeilingReached();
    }
  };
  const instance = await WebAssembly.instantiate(module, go.importObject);
  await go.run(instance);
  throw new Error("it has ended, perhaps for lack of memory");
}

function explain(error: unknown): Failure {
  if (error instanceof CeilingReached && bounds) {
    return bounds.memoryFailure;
  }
  const reason = error instanceof Error ? error.message : String(error);
  if (/call stack|too much recursion/.test(reason)) {
    return { ...failure("the program nests too deeply for this browser", "the esorun command can go deeper"), kind: "limit" };
  }
  return failure(`the playground's core has failed: ${reason}`);
}

function die(error: unknown): void {
  post({ type: "died", failure: explain(error) });
}

Object.assign(globalThis, { esorun: port });

// An error can also come out of one of Go's timers.
self.addEventListener("error", (event) => {
  event.preventDefault();
  die(event.error ?? event.message);
});

self.addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if (typeof data === "string") {
    deliver?.(data);
  } else {
    start(data).catch(die);
  }
});
