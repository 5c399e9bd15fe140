// Serves the built site, which the variable SITE names, and drives it in headless Chromium.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { deflateSync } from "node:zlib";
import { chromium } from "playwright-core";

export const site = process.env.SITE ?? assert.fail("set SITE to a folder that `go run ./web/build` has written");

/** The site lies on a sub-path of a server that knows only the usual types, and sends no other header. */
const prefix = "/some/path/";
const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

export async function launch() {
  const served = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const name = pathname.slice(prefix.length) || "index.html";
    const body = pathname.startsWith(prefix) && (await readFile(path.join(site, name)).catch(() => undefined));
    served.push(name);
    response
      .writeHead(body ? 200 : 404, { "Content-Type": types[path.extname(name)] ?? "application/octet-stream" })
      .end(body || "");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const address = `http://127.0.0.1:${server.address().port}${prefix}`;

  // The shell opens a page with far less work than the whole browser does.
  const folders = process.env.PATH.split(path.delimiter);
  const onPath = ["chromium-headless-shell", "chromium"].flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    args: ["--disable-quic"],
  });

  return {
    address,
    served,
    /** Gives a new visitor's page to a function. A script error or a request to another host fails it. */
    async visit(use, { fragment = "", ...options } = {}) {
      const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
      context.setDefaultTimeout(90_000);
      const faults = [];
      await context.route(
        (url) => !url.href.startsWith(address),
        (route) => (faults.push(route.request().url()), route.abort()),
      );
      const page = await context.newPage();
      page.on("pageerror", (error) => faults.push(error.stack));
      page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
      try {
        await page.goto(address + fragment);
        await page.waitForSelector("#state[data-tone]");
        await use(new Visitor(page));
        assert.deepEqual(faults, []);
      } finally {
        await context.close();
      }
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

/** Makes a link's fragment as docs/playground.md describes it, without the page's own code. */
export function fragmentOf(work) {
  return "#v1." + deflateSync(JSON.stringify(work)).toString("base64url");
}

/** What a visitor does on the page. */
class Visitor {
  constructor(page) {
    this.page = page;
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  async write(language, text) {
    await this.page.selectOption("#language", language);
    await this.replaceProgram(text);
  }

  /** Playwright's fill selects behind the editor's back, and loses that selection if the colours arrive just then. */
  async replaceProgram(text) {
    await this.page.locator(".cm-content").press("ControlOrMeta+a");
    await this.page.keyboard.press("Backspace");
    await this.page.keyboard.insertText(text);
  }

  async set(tab, label, value) {
    await this.page.getByRole("tab", { name: tab }).click();
    await this.page.getByRole("tabpanel").getByLabel(label, { exact: true }).selectOption({ label: value });
  }

  /** Waits until an element has some text. */
  sees(selector, hasText) {
    return this.page.locator(selector, { hasText }).first().waitFor();
  }

  text(selector) {
    return this.page.textContent(selector);
  }

  /** Presses a button, and returns the bytes of the file that it saves. */
  async download(button) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    return readFile(await download.path());
  }

  async program() {
    return (await this.page.locator(".cm-line").allTextContents()).join("\n");
  }

  /** Runs the program to its end, and returns the state that the page then shows. */
  async run() {
    await this.press("Run");
    await this.page.waitForSelector("#state:is([data-tone=good], [data-tone=bad])");
    return this.text("#state");
  }
}
