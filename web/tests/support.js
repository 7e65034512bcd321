// Opens the page in Chromium as a new visitor, and does what a user does.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { launch } from "../scripts/browser.js";
import { root } from "../scripts/paths.js";
import { serve } from "../scripts/server.js";

export const file = (name, content) => ({ name, mimeType: "", buffer: Buffer.from(content) });
export const example = (name) => file(name, readFileSync(join(root, "examples", name)));

export const BIRDS = file("birds.csv", "English,German\nwren,Zaunkönig\nlark,Lerche\nowl,Eule\n");

let browser;
before(async () => {
  browser = await launch();
});
after(() => browser.close());

/**
 * A test with a server and a browser profile of its own. `settings` may be left out.
 * It fails on any script error, and on any request to another origin.
 */
export function visit(name, settings, act = settings) {
  const { onFile, ...options } = settings;
  test(name, async () => {
    const server = await serve(0, onFile);
    const context = await browser.newContext({ viewport: { width: 1400, height: 900 }, ...options });
    context.setDefaultTimeout(60_000);
    const faults = [];
    context.on("weberror", (event) => faults.push(String(event.error())));
    context.on("request", (request) => {
      if (
        !request
          .url()
          .replace(/^blob:/, "")
          .startsWith(server.url)
      ) {
        faults.push(`a request to ${request.url()}`);
      }
    });
    try {
      const page = await context.newPage();
      await page.goto(server.url);
      await act(new User(page), { page, context, server });
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
      server.close();
    }
  });
}

export class User {
  constructor(page) {
    this.page = page;
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  control(name) {
    return this.page.getByRole("combobox", { name, exact: true });
  }

  /** Does `act`, and waits for the update that it causes. */
  async settled(act) {
    await this.page.evaluate(() => {
      document.getElementById("status").textContent = "";
    });
    await act();
    await this.finished();
  }

  /** Waits for an error, or for the pages and their proofreading. */
  async finished() {
    await this.page.waitForFunction(() => {
      const [status, proof] = ["status", "proof-state"].map((id) => document.getElementById(id).textContent);
      return status.startsWith("No book") || (status.startsWith("Ready") && /\.$/.test(proof));
    });
  }

  add(...files) {
    return this.settled(() => this.page.setInputFiles("#picker", files));
  }

  choose(name, label) {
    return this.settled(() => this.control(name).selectOption({ label }));
  }

  type(name, text) {
    return this.settled(() => this.page.getByRole("textbox", { name, exact: true }).fill(text));
  }

  async editProject(change) {
    if (!(await this.page.isVisible("#project"))) {
      await this.page.getByRole("heading", { name: "Project text" }).click();
    }
    await this.type("Project text", change(await this.project()));
  }

  project() {
    return this.page.inputValue("#project");
  }

  chosen(name) {
    return this.control(name).evaluate((select) => select.selectedOptions[0].label);
  }

  /** The text of the pages in the window, with single blanks. */
  async pages() {
    const texts = await this.page.locator(".sheet p").allTextContents();
    return texts.join(" ").replace(/\s+/g, " ");
  }

  text(selector) {
    return this.page.locator(selector).innerText();
  }

  async received(act) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), act()]);
    return file(download.suggestedFilename(), readFileSync(await download.path()));
  }

  async download(name) {
    if (name !== "Download PDF") {
      await this.page.getByText("More", { exact: true }).click();
    }
    return this.received(() => this.button(name).click());
  }
}

export function manyWords(count) {
  const word = (number) => [...String(number)].map((digit) => "bakelimosu"[digit]).join("");
  const rows = Array.from({ length: count }, (_, at) => `${word(at)},what ${word(at)} means\n`);
  return file("many.csv", `Word,Meaning\n${rows.join("")}`);
}
