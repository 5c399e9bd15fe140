// Support for the tests: the test client of Visual Studio Code, in a folder of its own.
import assert from "node:assert/strict";
import { on, once } from "node:events";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { clearTimeout, setImmediate, setTimeout } from "node:timers";
import { DebugClient } from "@vscode/debugadapter-testsupport";

const patience = 120_000; // milliseconds for one test

export const thread = { threadId: 1 };

export class Editor extends DebugClient {
  printed = { stdout: "", stderr: "", console: "" };
  #ended = new AbortController();

  // Starts the esorun on PATH among these files, for as long as the test t lasts.
  static async open(t, files) {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), "esorun-dap-")));
    for (const [name, text] of Object.entries(files)) {
      writeFileSync(join(folder, name), text);
    }
    const env = { ...process.env, XDG_CONFIG_HOME: join(folder, "config") };
    const editor = new Editor("esorun", "dap", "esorun", { cwd: folder, env }, true);
    editor.path = (name) => join(folder, name);
    editor.on("output", ({ body }) => (editor.printed[body.category] += body.output));
    editor.on("terminated", () => setImmediate(() => editor.#ended.abort("the program has ended")));
    const watchdog = setTimeout(() => editor.#ended.abort("the test takes too long"), patience);
    t.after(async () => {
      clearTimeout(watchdog);
      await editor.stop();
      rmSync(folder, { recursive: true });
    });
    await editor.start();
    return editor;
  }

  // Unlike the client's own, this gives up as soon as the program has ended.
  async waitForEvent(type) {
    return (await once(this, type, { signal: this.#ended.signal }))[0];
  }

  async ask(command, args) {
    return (await this.send(command, args)).body;
  }

  // Launches a program, and returns its first event of that type.
  async begin(launch, type = "stopped") {
    const [event] = await Promise.all([this.waitForEvent(type), this.configurationSequence(), this.launch(launch)]);
    return event.body;
  }

  // Makes a move that has to stop for that reason, and returns the innermost frame.
  async move(command, reason, args = {}) {
    const [stopped] = await Promise.all([this.waitForEvent("stopped"), this.send(command, { ...thread, ...args })]);
    assert.equal(stopped.body.reason, reason);
    return (await this.frames())[0];
  }

  // Continues to the end, and returns the exit code.
  async finish() {
    const [exited] = await Promise.all([this.waitForEvent("exited"), this.waitForEvent("terminated"), this.continueRequest(thread)]);
    return exited.body.exitCode;
  }

  async frames() {
    return (await this.ask("stackTrace", thread)).stackFrames;
  }

  async breakAt(name, ...breakpoints) {
    return (await this.ask("setBreakpoints", { source: { path: this.path(name) }, breakpoints })).breakpoints;
  }

  async value(expression, frameId) {
    return (await this.ask("evaluate", { expression, frameId, context: "hover" })).result;
  }

  async scope(name, frameId = 1) {
    const { scopes } = await this.ask("scopes", { frameId });
    return scopes.find((scope) => scope.name === name);
  }

  // Returns the variables of a scope or of another variable, by name.
  async members({ variablesReference }) {
    const { variables } = await this.ask("variables", { variablesReference });
    return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
  }

  async untilPrinted(category, text) {
    if (this.printed[category].includes(text)) {
      return;
    }
    for await (const [{ body }] of on(this, "output", { signal: this.#ended.signal })) {
      if (body.category === category && this.printed[category].includes(text)) {
        return;
      }
    }
  }
}
