// What is the same in every language.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Editor } from "./editor.js";

for (const noDebug of [false, true]) {
  test(`arguments, input and the exit code, with noDebug ${noDebug}`, async (t) => {
    const editor = await Editor.open(t, { "p.txt": "print get args 0\nwrite read_all\nexit 9", "in.txt": "é😀" });
    const { exitCode } = await editor.begin({ program: "p.txt", language: "intj", args: ["one"], input: "in.txt", noDebug }, "exited");
    assert.deepEqual([exitCode, editor.printed.stdout], [9, "one\né😀"]);
  });
}

test("input is typed in the console, and recorded", async (t) => {
  const editor = await Editor.open(t, { "p.b": ",[.,]\n+" });
  const type = (expression) => editor.ask("evaluate", { expression, context: "repl" });
  await editor.begin({ program: "p.b" }, "output");
  assert.match(editor.printed.console, /waits for input/);
  await type("é");
  await editor.untilPrinted("stdout", "é\n");
  await editor.move("pause", "pause");
  await editor.move("reverseContinue", "entry");
  await editor.breakAt("p.b", { line: 2 });
  await Promise.all([editor.move("continue", "breakpoint"), type("b"), type("^D")]);
  assert.equal(editor.printed.stdout, "é\nb\n");
});

test("a breakpoint on the first instruction stops", async (t) => {
  const editor = await Editor.open(t, { "p.b": "+" });
  await editor.hitBreakpoint({ program: "p.b" }, { path: editor.path("p.b"), line: 1 });
});

test("breakpoints by name, and frames in an import", async (t) => {
  const editor = await Editor.open(t, { "p.intj": '#("lib")\nx = 1\nlib.twice 4', "lib.intj": "twice = (n =, sum = + n n\n  sum\n)" });
  await editor.begin({ program: "p.intj", stopOnEntry: true });
  const { breakpoints } = await editor.ask("setFunctionBreakpoints", { breakpoints: [{ name: "twice" }, { name: "twcie" }] });
  assert.deepEqual(breakpoints.map(({ verified }) => verified), [true, false]);
  await editor.move("continue", "function breakpoint");
  await editor.breakAt("lib.intj", { line: 2 });
  await editor.move("continue", "breakpoint");
  const [inner, outer] = await editor.frames();
  assert.deepEqual([inner.name, inner.source.path, outer.source.path, outer.line], ["twice", editor.path("lib.intj"), editor.path("p.intj"), 3]);
  assert.equal(await editor.value("n", inner.id), "4");
  assert.equal((await editor.members(await editor.scope("bindings", outer.id))).x.value, "1");
});

test("values open to any depth, a page at a time", async (t) => {
  const editor = await Editor.open(t, { "p.intj": "o = {list: range 0 250}\nprint get get o list: 249" });
  await editor.hitBreakpoint({ program: "p.intj" }, { path: editor.path("p.intj"), line: 2 });
  const { o } = await editor.members(await editor.scope("bindings"));
  let page = (await editor.members(o)).list;
  for (const last of ["99", "199"]) {
    const members = await editor.members(page);
    assert.equal(members[last].value, last);
    page = members["..."];
  }
  await editor.ask("setExpression", { expression: (await editor.members(page))[249].evaluateName, value: '"new"' });
  await editor.finish();
  assert.equal(editor.printed.stdout, "new\n");
});

test("columns are UTF-16 units, from where the editor counts", async (t) => {
  const editor = await Editor.open(t, { "p.b": "+\r\n😀+😀-😀>" });
  await editor.initializeRequest({ adapterID: "esorun", linesStartAt1: false, columnsStartAt1: false });
  await editor.launchRequest({ program: "p.b" });
  const [{ line, column }] = await editor.breakAt("p.b", { line: 1, column: 5 });
  assert.deepEqual([line, column], [1, 5]);
  await Promise.all([editor.assertStoppedLocation("breakpoint", { line, column }), editor.configurationDoneRequest()]);
  assert.equal(await editor.value("0"), "2");
});

test("a launch that fails says why, and may be tried again", async (t) => {
  const editor = await Editor.open(t, { "bad.b": "+[", "good.b": "+" });
  await editor.initializeRequest();
  for (const [launch, reason] of [
    [{}, /needs "program"/],
    [{ program: 5 }, /program cannot be a JSON number/],
    [{ program: "none.b" }, /cannot read .*none\.b/],
    [{ program: "bad.b" }, /bad\.b:1:2: /],
    [{ program: "good.b", input: "none" }, /cannot read none/],
    [{ program: "good.b", options: { nonsense: 1 } }, /nonsense/],
  ]) {
    await assert.rejects(editor.launchRequest(launch), reason);
  }
  assert.equal((await editor.begin({ program: "good.b" }, "exited")).exitCode, 0);
});

test("an esorun.toml beside the program is trusted no more than in a run", async (t) => {
  const editor = await Editor.open(t, { "p.intj": 'print read_file "data"', data: "text", "esorun.toml": "[lang.intj]\nallow_read = true" });
  await assert.rejects(editor.launch({ program: "p.intj" }), /an untrusted configuration may not/);
});

test("a program's standard error has its own category", async (t) => {
  const editor = await Editor.open(t, { "p.intj": 'eprint "é", print 1' });
  await editor.begin({ program: "p.intj" }, "exited");
  assert.equal(editor.printed.stderr, "é\n");
  assert.equal(editor.printed.stdout, "1\n");
});
