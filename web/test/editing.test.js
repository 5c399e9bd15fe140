import assert from "node:assert/strict";
import { after, test } from "node:test";
import axe from "axe-core";
import { launch } from "./browser.js";

const { visit, close } = await launch();
after(close);

test("an error is marked as it is typed, and unmarked when it is mended", () =>
  visit(async (v) => {
    await v.write("just", "// 😀\nMAIN\nPUHS 2");
    await v.sees("#problems", 'Line 3unknown instruction "PUHS"');
    assert.equal(await v.text(".cm-lintRange-error"), "PUHS");
    await v.write("just", "MAIN\nPUSH 2\nOUT");
    await v.page.waitForSelector(".problem, .cm-lintRange-error", { state: "detached" });
  }));

test("the place where a run fails is marked", () =>
  visit(async (v) => {
    await v.write("bf", "😀 +--");
    await v.set("Options", "overflow", "error");
    assert.equal(await v.run(), "Failed");
    await v.sees(".cm-lintRange-error", /^-$/);
    assert.equal(await v.text("#messages .place"), "1:5");

    await v.write("just", "MAIN\nPUSH 0\nPUSH 0\nDIV");
    assert.equal(await v.run(), "Failed");
    await v.sees(".cm-lintRange-error", /^DIV$/);
  }));

test("hover and completion come from the language", () =>
  visit(async (v) => {
    await v.write("just", "MAIN\nDEF total 1\nPRINT ");
    await v.page.locator(".token-keyword", { hasText: "DEF" }).hover();
    await v.sees(".help", /variable/i);
    await v.page.keyboard.type("to");
    await v.page.getByRole("option", { name: /^total/ }).click();
    assert.equal(await v.program(), "MAIN\nDEF total 1\nPRINT total");
  }));

test("completion catches up with what was typed while the language loaded", () =>
  visit(async (v) => {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await v.page.route("**/intj.wasm.gz*", (route) => released.then(() => route.continue()));
    await v.write("intj", "");
    await v.page.keyboard.type("print so", { delay: 150 }); // A pause starts a question.
    release();
    await v.page.getByRole("option", { name: /^sort_by/ }).waitFor();
  }));

test("OPP's expansion follows the options", () =>
  visit(async (v) => {
    await v.page.selectOption("#language", "justif");
    await v.page.selectOption("#example", "hello.opp");
    await v.page.getByRole("tab", { name: "Options" }).click();
    await v.page.getByLabel("defines").fill("NAME=Grace");
    await v.page.getByRole("tab", { name: "Expansion" }).click();
    await v.sees("#expansion", '.0="Grace!"');
  }));

test("the debugger stops at a breakpoint, steps, and steps back", () =>
  visit(async (v) => {
    const current = () => v.text(".tape [aria-current] .value");
    await v.write("bf", "+++\nno command\n>++\n-");
    await v.page.locator(".cm-lineNumbers .cm-gutterElement", { hasText: /^2$/ }).click();
    await v.press("Debug");
    await v.press("Continue");
    await v.sees("#state", "Breakpoint at 3:1");
    assert.equal(await v.text(".current-instruction"), ">");
    assert.equal(await current(), "3");

    await v.press("Step");
    await v.press("Step");
    await v.sees("#state", "Paused at 3:3");
    assert.deepEqual(await v.page.locator(".slot.changed .value").allTextContents(), ["1"]);
    await v.press("Back");
    await v.sees("#state", "Paused at 3:2");
    assert.equal(await current(), "0");

    await v.press("Play");
    await v.sees("#state", "Finished");
    assert.equal(await current(), "1");
    await v.press("Back");
    await v.sees("#state", "Paused at 4:1");
    assert.equal(await current(), "2");
    await v.press("Rewind");
    await v.sees("#state", "Breakpoint at 3:1");
  }));

test("Continue on an endless loop can be paused", () =>
  visit(async (v) => {
    await v.write("bf", "+[]");
    await v.press("Debug");
    await v.press("Continue");
    await v.sees("#figures", /,\d+ steps/);
    await v.press("Pause");
    await v.sees("#state", "Paused at 1:");
  }));

test("the keyboard alone runs, debugs and leaves the editor", () =>
  visit(async (v) => {
    const { keyboard } = v.page;
    const focused = () => v.page.evaluate(() => document.activeElement.id || document.activeElement.getAttribute("aria-label"));
    const order = [];
    for (let i = 0; i < 12; i++) {
      await keyboard.press("Tab");
      order.push(await focused());
    }
    assert.equal(
      order.join(" "),
      "language example open-guide share theme run debug stop Program output-download output-scroller input-tab",
    );
    await keyboard.press("ArrowRight");
    assert.ok(await v.page.isVisible("#options"));

    await v.write("bf", "+\n+\n-");
    await keyboard.press("F9");
    await keyboard.press("Control+Enter");
    await v.sees("#state", "Finished");
    await keyboard.press("Control+Shift+Enter");
    await v.sees("#state", "Paused at 1:1");
    await keyboard.press("F10");
    await v.sees("#state", "Paused at 2:1");
    await keyboard.press("Enter");
    await v.sees("#state", "Breakpoint at 3:1");
    await keyboard.press("Control+.");
    assert.equal(await focused(), "debug");
  }));

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 1280],
  ["light", 360],
]) {
  test(`axe-core finds nothing serious, and nothing sticks out: ${colorScheme}, ${width} wide`, () =>
    visit(
      async (v) => {
        await v.page.evaluate(axe.source);
        const audit = async () => {
          const { violations } = await v.page.evaluate(() => window.axe.run());
          const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
          assert.deepEqual(
            serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}: ${node.failureSummary}`)),
            [],
          );
          assert.ok(await v.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
        };
        await v.write("just", "MAIN // a comment\nDEF x 1\nPUHS 2");
        await v.run();
        await v.sees("#problems", "PUHS");
        await audit();

        await v.page.selectOption("#language", "bf");
        await v.press("Debug");
        await v.press("Step");
        await v.page.getByRole("tab", { name: "Options" }).click();
        await v.press("Guide");
        await v.sees("#guide-text", "Urban Müller");
        await audit();
      },
      { colorScheme, viewport: { width, height: 800 } },
    ));
}
