import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { after, test } from "node:test";
import { fragmentOf, launch } from "./browser.js";

const { visit, address, close } = await launch();
after(close);

/** A link of version 1. People have stored such links, so this one must open for good, and may not be changed. */
const firstVersion =
  "#v1.eJwdzEEKwjAQQNGrlL8eBDcu5ioiksg0BGMS2gmIpQfyHF5MdPsWb6OEmkZIhhJnBLeno3zek5wPckFo3XOrK7phbUZ52dIQblbKNWZfUY4ndiEsaTys_iVMESHXPn7d3bqzfwGqEiMt";

const fields = async (v) => [
  await v.page.inputValue("#language"),
  await v.program(),
  await v.page.inputValue("#arguments"),
  await v.page.inputValue("#input"),
];

test("a link of version 1 opens, and runs nothing", () =>
  visit(
    async (v) => {
      await v.sees("#notice", "came from a link");
      assert.deepEqual(await fields(v), ["bf", "é ,[.,]", "a b", "kept"]);
      assert.equal(await v.page.inputValue("#option-cell_bits"), "16");
      await v.page.waitForSelector(".cm-line [class^=token-]"); // The language has loaded, and has seen the text.
      assert.equal(await v.text("#state"), "Ready");
      assert.equal(await v.text("#output"), "");
      await v.run();
      assert.equal(await v.text("#output"), "kept");
    },
    { fragment: firstVersion },
  ));

test("a link round-trips", async () => {
  let link;
  await visit(
    async (v) => {
      await v.write("bfj", "世界 😀 ,+.");
      await v.page.fill("#arguments", "mem=4");
      await v.page.fill("#input", "41\n");
      await v.set("Options", "input_mode", "NUMBER");
      await v.press("Share");
      await v.press("Copy");
      await v.sees("#share-result", "Copied");
      link = await v.page.evaluate(() => navigator.clipboard.readText());
    },
    { permissions: ["clipboard-read", "clipboard-write"] },
  );
  assert.ok(link.startsWith(address + "#v1."), link);
  await visit(
    async (v) => {
      assert.deepEqual(await fields(v), ["bfj", "世界 😀 ,+.", "mem=4", "41\n"]);
      await v.run();
      assert.equal(await v.text("#output"), "*");
    },
    { fragment: new URL(link).hash },
  );
});

test("a link grants no permission", () =>
  visit(
    async (v) => {
      await v.sees("#notice", "left out");
      assert.equal(await v.run(), "Failed");
      assert.match(await v.text("#messages"), /needs the option allow_env/);
    },
    { fragment: fragmentOf({ language: "intj", text: 'print getenv "HOME"', options: { allow_env: "true" } }) },
  ));

test("a bad link gets a message, and leaves the draft", () =>
  visit(async (v) => {
    await v.write("bf", "+ mine");
    for (const [fragment, message] of [
      [firstVersion.slice(0, -9), "damaged"],
      [firstVersion.slice(0, 30) + "AAAA" + firstVersion.slice(34), "damaged"],
      ["#v1.%%%", "damaged"],
      ["#hello", "damaged"],
      [fragmentOf({ language: "bf", text: 7 }), "damaged"],
      [fragmentOf({ language: "bf", text: "", options: { eof: [] } }), "damaged"],
      ["#v2.abc", "newer playground"],
      [fragmentOf({ language: "<i>piet</i>", text: "" }), "“<i>piet</i>”"],
      [fragmentOf({ language: "bf", text: "+".repeat(2 << 20) }), "holds more"],
      [fragmentOf({ language: "bf", text: randomBytes(60_000).toString("hex") }), "holds more"],
    ]) {
      await v.page.goto(address + fragment);
      await v.sees(".notice.error", message);
      assert.equal(await v.program(), "+ mine");
      await v.press("Dismiss");
    }

    await v.page.fill("#input", randomBytes(60_000).toString("hex"));
    await v.press("Share");
    await v.sees("#share-result", "too large for a link");
  }));

test("the draft survives a reload, and neither a link nor an example replaces it unasked", () =>
  visit(async (v) => {
    const reload = async () => {
      await v.page.reload();
      await v.page.waitForSelector("#state[data-tone]");
    };
    await v.write("bf", "+ mine");
    await reload();
    assert.equal(await v.program(), "+ mine");

    await v.page.goto(address + firstVersion);
    await v.sees("#notice", "draft is kept");
    await v.replaceProgram("theirs changed");
    await reload();
    assert.equal(await v.program(), "theirs changed");
    await v.press("Back to my draft");
    assert.equal(await v.program(), "+ mine");

    await v.page.selectOption("#example", "reverse");
    await v.press("Back to my draft");
    assert.equal(await v.program(), "+ mine");

    await v.page.goto(address + firstVersion);
    await v.press("Replace my draft");
    await reload();
    assert.equal(await v.program(), "é ,[.,]");
    assert.equal(await v.text("#notice"), "");
  }));

test("a stored draft of version 1 opens", () => {
  const localStorage = [
    { name: "esorun.language", value: '{"version":1,"name":"just"}' },
    {
      name: "esorun.draft.just",
      value: '{"version":1,"language":"just","text":"MAIN","options":{},"arguments":"1","input":"x"}',
    },
  ];
  const storageState = { cookies: [], origins: [{ origin: new URL(address).origin, localStorage }] };
  return visit(async (v) => assert.deepEqual(await fields(v), ["just", "MAIN", "1", "x"]), { storageState });
});
