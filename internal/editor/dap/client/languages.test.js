// Every request, in every built-in language and dialect, and through OPP.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Editor, thread } from "./editor.js";

// Each text counts `name` down from 9 on line 3, in a call or a loop that starts on the line `outer`, in the
// column `call`. That call is to `routine`. Then it prints `output`. `spins` prints something and never ends,
// and `fails` has a runtime error.
const brainfuck = { text: "+++++++++\n[\n-]\n++++++[>++++++++<-]>.", scope: "tape", name: "0", outer: 2, call: 1, output: "0", spins: "+.[]" };
const ookWords = { ">": ".?", "<": "?.", "+": "..", "-": "!!", ".": "!.", "[": "!?", "]": "?!" };
const ook = (text) => text.replace(/./g, (command) => ookWords[command].replace(/./g, "Ook$& "));
const samples = [
  {
    file: "p.justif", text: "~1?\n.0=9,=2,!7:~2?.0?\n.0-1,=2:0:0", scope: "cells", name: "0", outer: 2, call: 6, output: "7\n",
    routine: "index 2", spins: "~1?!7,=2:=2", fails: ".1=4,.1/.0",
  },
  {
    file: "p.opp.justif", text: "##:DOWN .0-1\n~1?.0=9,=2,!7:~2?.0?\nDOWN,=2:0:0", scope: "cells", name: "0", outer: 2, call: 9, output: "7\n",
    routine: "DOWN", spins: "##:AGAIN =2\n~1?!7,=2:AGAIN", fails: "##:HALVE(x) .1/x\n.1=4,HALVE(.0)",
  },
  {
    file: "p.just", text: "MACRO down\n\nDECV n\nEND\nMAIN\nDEF n 9\nLABEL again\nCALL down\nJMP n again\nPRINT n",
    scope: "variables", name: "n", outer: 8, call: 1, output: "0\n",
    routine: "down", spins: "MAIN\nDEF n 1\nPRINT n\nLABEL again\nJMP n again", fails: "MAIN\nPUSH 1\nPOP\nPOP",
  },
  { ...brainfuck, file: "p.b", fails: "+<<", failsWith: { tape_size: 2 } },
  { ...brainfuck, file: "p.bfj", fails: "+}" },
  { ...brainfuck, file: "p.ook", text: ook(brainfuck.text), spins: ook(brainfuck.spins), fails: ook("+<<"), failsWith: { tape_size: 2 } },
  {
    file: "p.intj", text: "\nf = (n =, when > n 0 (\nf - n 1))\nf 9\nprint 7", scope: "bindings", name: "n", outer: 4, call: 1, output: "7\n",
    routine: "f", spins: "print 1\nwhile (true) ()", fails: "+ null null",
  },
];

for (const { file, text, scope, name, outer, call, routine, output, spins, fails, failsWith } of samples) {
  test(`${file}: breakpoints, in both directions`, async (t) => {
    const editor = await Editor.open(t, { [file]: text });
    await editor.hitBreakpoint({ program: file }, { path: editor.path(file), line: 3 });
    assert.deepEqual((await editor.ask("threads")).threads.map(({ id }) => id), [thread.threadId]);
    assert.equal(await editor.value(name), "9");

    const [narrow, slip, beyond] = await editor.breakAt(file, { line: 3, condition: `${name} < 8`, hitCondition: "2" }, { line: 2, condition: "(" }, { line: 99 });
    assert.deepEqual([narrow.verified, narrow.line, slip.verified, beyond.verified], [true, 3, false, false]);
    assert.match(slip.message, /expected a name/);
    for (const [command, value] of [["continue", "6"], ["continue", "5"], ["reverseContinue", "6"]]) {
      assert.equal((await editor.move(command, "breakpoint")).line, 3);
      assert.equal(await editor.value(name), value);
    }
    await editor.move("reverseContinue", "entry");
    await editor.move("stepBack", "entry");

    await editor.breakAt(file);
    assert.equal(await editor.finish(), 0);
    assert.deepEqual(editor.printed, { stdout: output, stderr: "", console: "" });
  });

  if (routine) {
    test(`${file}: a breakpoint by name`, async (t) => {
      const editor = await Editor.open(t, { [file]: text });
      await editor.begin({ program: file, stopOnEntry: true });
      await editor.ask("setFunctionBreakpoints", { breakpoints: [{ name: routine }] });
      const { line } = await editor.move("continue", "function breakpoint");
      assert.ok(line === 2 || line === 3, `it stopped on line ${line}`);
      assert.equal((await editor.frames()).length, 2);
    });
  }

  test(`${file}: steps`, async (t) => {
    const editor = await Editor.open(t, { [file]: text });
    const [announced, stop] = await Promise.all([editor.waitForEvent("thread"), editor.begin({ program: file, stopOnEntry: true })]);
    assert.deepEqual([announced.body, stop.reason], [{ ...thread, reason: "started" }, "entry"]);
    const [first] = await editor.frames();
    assert.notDeepEqual(await editor.move("stepIn", "step"), first);
    assert.deepEqual(await editor.move("stepBack", "step"), first);

    await editor.breakAt(file, { line: 3 });
    await editor.move("continue", "breakpoint");
    await editor.breakAt(file);
    const frames = await editor.frames();
    assert.equal(frames.at(-1).line, scope === "tape" ? 3 : outer);
    assert.notEqual((await editor.move("stepOut", "step")).line, 3);
    assert.notEqual(await editor.value(name), "9");

    await editor.move("reverseContinue", "entry");
    await editor.breakAt(file, { line: outer, column: call });
    await editor.move("continue", "breakpoint");
    await editor.breakAt(file);
    assert.notEqual((await editor.move("next", "step")).line, 3);
    assert.notEqual(await editor.value(name), "9");

    await editor.move("reverseContinue", "entry");
    const { line } = await editor.move("stepIn", "step", { granularity: "line" });
    assert.notDeepEqual([line, (await editor.frames()).length], [first.line, 1]); // It is on another line, or in a call.
  });

  test(`${file}: variables and data breakpoints`, async (t) => {
    const editor = await Editor.open(t, { [file]: text });
    await editor.hitBreakpoint({ program: file }, { path: editor.path(file), line: 3 });
    await editor.breakAt(file);
    const { variablesReference } = await editor.scope(scope);
    assert.equal((await editor.members({ variablesReference }))[name].value, "9");
    await assert.rejects(editor.ask("setVariable", { variablesReference, name, value: "]" }));
    assert.equal((await editor.ask("setVariable", { variablesReference, name, value: "3" })).value, "3");
    assert.equal((await editor.members({ variablesReference }))[name].value, "3");

    const { dataId } = await editor.ask("dataBreakpointInfo", { variablesReference, name });
    assert.equal((await editor.ask("dataBreakpointInfo", { name: "nothing" })).dataId, null);
    assert.ok((await editor.ask("setDataBreakpoints", { breakpoints: [{ dataId }] })).breakpoints[0].verified);
    await editor.move("continue", "data breakpoint");
    assert.equal(await editor.value(name), "2");
    assert.match(editor.printed.console, /3 -> 2/);
    await assert.rejects(editor.members({ variablesReference }), /no variables have the reference/);
    await editor.move("reverseContinue", "data breakpoint");
    assert.equal(await editor.value(name), scope === "bindings" ? "(none)" : "3"); // INTJ is in a new call, about to bind it.
    await editor.move("continue", "data breakpoint");
    assert.equal(await editor.value(name), "2");
  });

  test(`${file}: pause, and a breakpoint set on the run`, async (t) => {
    const editor = await Editor.open(t, { [file]: spins });
    await editor.begin({ program: file }, "output");
    await assert.rejects(editor.frames(), /the program is running/);
    const { line, column } = await editor.move("pause", "pause");
    await editor.continueRequest(thread);
    await Promise.all([editor.assertStoppedLocation("breakpoint", { line, column }), editor.breakAt(file, { line, column })]);
  });

  test(`${file}: a failure stops, and can be undone`, async (t) => {
    const editor = await Editor.open(t, { [file]: fails });
    const { reason, text: message } = await editor.begin({ program: file, options: failsWith });
    assert.equal(reason, "exception");
    assert.equal((await editor.ask("exceptionInfo", thread)).description, message);
    assert.match(editor.printed.stderr, /: error: /);
    assert.equal((await editor.frames())[0].source.path, editor.path(file));
    await editor.move("stepBack", "step");
    await editor.move("continue", "exception");
    assert.equal(await editor.finish(), 1);
  });
}
