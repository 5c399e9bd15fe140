// Outside plugins, which get the debugger from package builder. They have to be on PATH.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Editor } from "./editor.js";

test("Deadfish: conditions, data breakpoints, going back and setting", async (t) => {
  const editor = await Editor.open(t, { "p.df": "ii\ns\ns\no" });
  await editor.begin({ program: "p.df", stopOnEntry: true });
  await editor.breakAt("p.df", { line: 2, condition: "value > 2" }, { line: 3, condition: "value > 2" });
  assert.equal((await editor.move("continue", "breakpoint")).line, 3);
  await editor.breakAt("p.df");
  await editor.ask("setDataBreakpoints", { breakpoints: [{ dataId: "value" }] });
  assert.equal((await editor.move("reverseContinue", "data breakpoint")).line, 2);
  await editor.ask("setDataBreakpoints", { breakpoints: [] });
  const { variablesReference } = await editor.scope("variables");
  await editor.ask("setVariable", { variablesReference, name: "value", value: "3" });
  assert.equal(await editor.finish(), 0);
  assert.equal(editor.printed.stdout, "81\n");
});

test("Whitespace: a label, frames and the stack", async (t) => {
  const letters = ["SSSTSTL", "LSTTL", "LLL", "LSSTL", "TLST", "LTL"]; // push 5, call @1, end, label @1, printn, ret
  const text = letters.join("").replace(/./g, (letter) => ({ S: " ", T: "\t", L: "\n" })[letter]);
  const editor = await Editor.open(t, { "p.ws": text });
  await editor.begin({ program: "p.ws", stopOnEntry: true });
  await editor.ask("setFunctionBreakpoints", { breakpoints: [{ name: "@1" }] });
  await editor.move("continue", "function breakpoint");
  assert.deepEqual((await editor.frames()).map(({ line }) => line), [7, 2]);
  const { variablesReference } = await editor.scope("stack");
  assert.equal((await editor.members({ variablesReference }))[0].value, "5");
  await editor.ask("setVariable", { variablesReference, name: "0", value: "6" });
  assert.equal((await editor.move("stepOut", "step")).line, 4);
  assert.equal(await editor.finish(), 0);
  assert.equal(editor.printed.stdout, "6");
});
