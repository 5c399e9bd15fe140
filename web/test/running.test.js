import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { launch, site } from "./browser.js";

const { visit, served, close } = await launch();
after(close);

test("the first run of an integer language loads at most 2.5 MB gzipped", (t) =>
  visit(async (v) => {
    assert.equal(await v.run(), "Finished");
    const sizeOf = (name) => {
      const content = readFileSync(path.join(site, name));
      return name.endsWith(".gz") ? content.length : gzipSync(content).length;
    };
    const total = [...new Set(served)].reduce((sum, name) => sum + sizeOf(name), 0);
    t.diagnostic(`${total} bytes`);
    assert.equal(served.filter((name) => name.includes("wasm")).join(), "integers.wasm.gz");
    assert.ok(total <= 2_500_000, `${total} bytes`);
  }));

test("every example of every language prints what its .out file says, and is coloured", () =>
  visit(async (v) => {
    for (const language of JSON.parse(readFileSync(path.join(site, "catalog.json")))) {
      await v.page.selectOption("#language", language.name);
      for (const { name } of language.examples) {
        await v.page.selectOption("#example", name);
        assert.equal(await v.run(), "Finished", `${language.name}/${name}`);
        assert.equal(
          await v.text("#output"),
          readFileSync(new URL(`../../examples/${language.name}/${name}.out`, import.meta.url), "utf8"),
        );
      }
      assert.match(await v.text("#figures"), /s[\d,]+ steps?/);
      await v.page.waitForSelector(".cm-line [class^=token-]");
    }
  }));

test("output streams, and Stop ends an endless loop", () =>
  visit(async (v) => {
    await v.write("bf", "++++++++[>++++++++<-]>+.+.[]");
    await v.press("Run");
    await v.sees("#output", "AB");
    assert.equal(await v.text("#state"), "Running");
    await v.press("Stop");
    assert.equal(await v.text("#state"), "Stopped");
    assert.equal(await v.text("#output"), "AB");

    await v.write("bf", ",.");
    await v.page.fill("#input", "z");
    assert.equal(await v.run(), "Finished");
    assert.equal(await v.text("#output"), "z");
  }));

test("endless output ends at its limit, and all of it can be downloaded", () =>
  visit(async (v) => {
    await v.write("bf", "++++++++[>++++++++<-]>+[.]");
    assert.equal(await v.run(), "Limit reached");
    assert.match(await v.text("#messages"), /output limit of 16 ?MiB reached/);
    assert.equal(await v.text("#output"), "A".repeat(32 << 10));
    assert.ok((await v.download("Download")).equals(Buffer.alloc(16 << 20, "A")));

    await v.write("bf", "++++++++++[.]");
    await v.set("Limits", "Output", "64 KiB");
    await v.run();
    assert.equal(await v.text("#output"), "\n".repeat(1000));
  }));

test("the limits of time, steps and memory hold", () =>
  visit(async (v) => {
    for (const [language, text, limit, value, restored, message] of [
      ["bf", "+[]", "Time", "1 s", "1 min", /time limit of 1s reached/],
      ["intj", "while (true) ()", "Time", "1 s", "1 min", /time limit of 1s reached/],
      ["bf", "+[]", "Steps", "1,000", "off", /1:2step limit of 1000 reached/],
      [
        "just",
        "MAIN\nDEF yes 1\nLABEL more\nPUSH 1\nJMP yes more",
        "Memory",
        "16 MiB",
        "256 MiB",
        /memory limit of 16 ?MiB reached/,
      ],
    ]) {
      await v.write(language, text);
      await v.set("Limits", limit, value);
      assert.equal(await v.run(), "Limit reached", await v.text("#messages"));
      assert.match(await v.text("#messages"), message);
      await v.set("Limits", limit, restored);
    }
  }));

test("a program that takes too much to compile ends at the memory ceiling", () =>
  visit(async (v) => {
    const doublings = Array.from({ length: 23 }, (_, i) => `##:M${i + 1}_ M${i}_ M${i}_`);
    await v.write("justif", ["##:M0_ .0+1,", ...doublings, "M23_ !.0"].join("\n"));
    await v.set("Limits", "Memory", "16 MiB");
    await v.page.getByRole("tab", { name: "Options" }).click();
    await v.page.getByLabel("opp", { exact: true }).check();
    assert.equal(await v.run(), "Limit reached", await v.text("#messages"));
    assert.match(await v.text("#messages"), /memory limit of 16MiB reached.*in all/);
  }));

test("standard error stands apart from the output, and shares its limit", () =>
  visit(async (v) => {
    await v.write("intj", 'eprint "<b>a</b>"\nprint 2\neprint 3');
    assert.equal(await v.run(), "Finished");
    assert.deepEqual([await v.text("#output"), await v.text("#stderr")], ["2\n", "<b>a</b>\n3\n"]);
    assert.ok(await v.page.isVisible("#stderr"));

    await v.write("intj", 'while (true) (eprint "abc")');
    await v.set("Limits", "Output", "64 KiB");
    assert.equal(await v.run(), "Limit reached");
    assert.equal(await v.text("#stderr"), "abc\n".repeat(1000));
    assert.equal(String(await v.download("Download standard error")), "abc\n".repeat(16 << 10));

    await v.page.selectOption("#language", "bf");
    assert.ok(await v.page.isHidden("#stderr-part"));
  }));

test("a program has the clock and random numbers, but no files", () =>
  visit(async (v) => {
    await v.write("intj", "print [random, now]");
    const draw = async () => (await v.run(), JSON.parse(await v.text("#output")));
    const began = Date.now() / 1000;
    const [[first, now], [second]] = [await draw(), await draw()];
    assert.notEqual(first, second);
    assert.ok(began - 1 <= now && now <= Date.now() / 1000 + 1, `${now} is not the time`);

    for (const [text, message] of [
      ['#("lib/stats")', /cannot read lib.stats.intj: the sandbox/],
      ['write_file "a" "b"', /needs the option allow_write/],
    ]) {
      await v.write("intj", text);
      assert.equal(await v.run(), "Failed");
      assert.match(await v.text("#messages"), message);
    }
  }));

test("markup in a program, its output, its errors and its state stays text", () =>
  visit(async (v) => {
    const markup = "<img src=x id=planted><b>bold</b>";
    await v.write("intj", `s = "${markup}"\nprint s\npanic s`);
    assert.equal(await v.run(), "Failed");
    assert.equal(await v.text("#output"), markup + "\n");
    await v.sees("#messages", markup);
    await v.press("Debug");
    await v.press("Continue");
    await v.sees("#views", "<img src=x");
    assert.equal(await v.page.locator("#planted").count(), 0);
  }));

test("a language that does not load says so, and loads at a later try", () =>
  visit(async (v) => {
    let isDown = true;
    await v.page.route("**/intj.wasm.gz*", (route) => (isDown ? route.fulfill({ status: 503 }) : route.continue()));
    await v.write("intj", "print 7");
    assert.equal(await v.run(), "Failed");
    assert.match(await v.text("#messages"), /cannot load the language: the server answers 503/);
    isDown = false;
    await v.run(); // It may still meet a load that had begun before.
    assert.equal(await v.run(), "Finished");
  }));
