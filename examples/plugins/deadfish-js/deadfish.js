// Jonathan Todd Skinner's Deadfish, as a plugin that speaks the protocol itself; see docs/plugin-reference.md.
import { existsSync, rmSync, rmdirSync } from "node:fs";
import { join } from "node:path";
import { Server, ServerCredentials, loadPackageDefinition } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";

/** @import { ProtoGrpcType } from "./types/language.js" */
/** @import { Failure } from "./types/esorun/v1/Failure.js" */
/** @import { LanguageServiceHandlers } from "./types/esorun/v1/LanguageService.js" */
/** @import { Outcome } from "./types/esorun/v1/Outcome.js" */
/** @import { Start__Output } from "./types/esorun/v1/Start.js" */

/** @type {(kind: Failure["kind"], text: string, offset: number, message: string, hint?: string) => Failure} */
function failure(kind, text, offset, message, hint) {
  const lines = text.slice(0, offset).split("\n");
  const position = { line: lines.length, column: [...lines[lines.length - 1]].length + 1 };
  return { kind, diagnostics: [{ position, message, hint }] };
}

/** @type {(text: string) => Failure | null} */
function check(text) {
  const stray = /[^idso \t\n]/u.exec(text);
  return stray && failure("FAILURE_KIND_SYNTAX", text, stray.index, `unknown command '${stray[0]}'`, "the commands are i, d, s and o");
}

/** @type {(start: Start__Output, write: (output: string) => void) => Outcome} */
function run({ program, limits }, write) {
  const text = program?.text ?? "";
  const refusal = check(text);
  if (refusal) return { failure: refusal };
  const asCharacter = program?.options.output.text === "char";
  let value = 0;
  let steps = 0;
  for (const { 0: command, index } of text.matchAll(/[idso]/g)) {
    if (limits?.maxSteps && steps === limits.maxSteps) {
      const reached = failure("FAILURE_KIND_LIMIT", text, index, `step limit of ${steps} reached (--max-steps)`);
      return { steps, failure: { ...reached, exhausted: "RESOURCE_STEPS" } };
    }
    steps++;
    if (command === "i") value++;
    else if (command === "d") value--;
    else if (command === "s") value *= value;
    else write(asCharacter ? String.fromCodePoint(value > 0x10ffff ? 0xfffd : value).toWellFormed() : `${value}\n`);
    if (value >= 2 ** 31) return { steps, failure: failure("FAILURE_KIND_RUNTIME", text, index, "the value outgrows 32 bits") };
    if (value === -1 || value === 256) value = 0; // The language's famous check lets 289 pass.
  }
  return { steps };
}

/** @type {Pick<LanguageServiceHandlers, "Describe" | "Check" | "Run">} */
const handlers = {
  Describe(_, reply) {
    const output = { name: "output", help: "what 'o' writes", defaultValue: { text: "number" }, choices: ["number", "char"] };
    reply(null, { languages: [{ name: "deadfish", summary: "Deadfish, by Jonathan Todd Skinner", extensions: ["df"], options: [output] }] });
  },
  Check(call, reply) {
    reply(null, { failure: check(call.request.program?.text ?? "") });
  },
  // With no loops and no input, a run ends soon, so it needs to heed neither Stop nor Input.
  Run(stream) {
    stream.once("data", (/** @type {{start: Start__Output}} */ { start }) => {
      let written = "";
      const outcome = run(start, (output) => (written += output));
      stream.write({ output: Buffer.from(written) });
      stream.write({ outcome });
      stream.end();
    });
  },
};

const folder = process.env.PLUGIN_UNIX_SOCKET_DIR;
if (process.env.ESORUN_PLUGIN !== "language" || !folder) {
  console.error("This is a plugin for esorun, which starts it when it is needed.");
  process.exit(1);
}
const socket = join(folder, "plugin");

// Standard input closes when the host is gone, however that happens.
process.stdin.on("end", () => process.exit()).resume();
process.on("SIGTERM", () => process.exit());
process.on("exit", () => {
  rmSync(socket, { force: true });
  if (existsSync(folder)) rmdirSync(folder); // Usually the host has removed both.
});

const proto = join(import.meta.dirname, "../../../proto/esorun/v1/language.proto");
const definition = loadSync(proto, { longs: Number, enums: String, defaults: true, oneofs: true });
const { esorun } = /** @type {ProtoGrpcType} */ (/** @type {unknown} */ (loadPackageDefinition(definition)));
const server = new Server({ "grpc.max_receive_message_length": 65 * 2 ** 20 });
server.addService(esorun.v1.LanguageService.service, handlers);
server.bindAsync(`unix:${socket}`, ServerCredentials.createInsecure(), (error) => {
  if (error) throw error;
  console.log(`1|1|unix|${socket}|grpc`);
});
