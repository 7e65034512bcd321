// The page as a whole: loading, keeping, stopping, and who can use it.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { packages } from "../scripts/paths.js";
import { BIRDS, file, manyWords, visit } from "./support.js";

let sendEngine;
const engineIsSent = new Promise((resolve) => {
  sendEngine = resolve;
});
visit(
  "the page takes a file before the engine has arrived",
  { onFile: (path) => path.includes("engine.wasm") && engineIsSent },
  async (user, { page }) => {
    await page.setInputFiles("#picker", BIRDS);
    await page.getByText("fetching the program").waitFor();
    await user.settled(async () => {
      await page.getByRole("textbox", { name: "Title" }).fill("Early Birds");
      sendEngine();
    });
    assert.match(await user.pages(), /Early Birds.*lark Lerche/);
  },
);

const sent = [];
visit(
  "after one visit it works with no network, and the choices survive",
  { onFile: (path) => sent.push(path) },
  async (user, { page, context, server }) => {
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    assert.equal(sent.filter((path) => path.includes("engine.wasm")).length, 1);
    server.close();
    await context.setOffline(true);
    await page.reload();
    await user.settled(() => user.button("Try the example").click());
    await user.add(BIRDS);
    await user.choose("Role of German", "Headword");
    await user.choose("What to make", "Table");

    await page.reload();
    await user.finished();
    assert.equal(await user.chosen("What to make"), "Table");
    assert.match(await user.pages(), /Eule owl Lerche lark/);
    assert.equal((await user.download("Download for Word")).name, "birds.docx");

    await user.button("Start again").click();
    await user.button("Forget them").click();
    await user.button("Try the example").waitFor();
    await page.reload();
    await user.add(file("trees.csv", "Word,Meaning\nyew,Eibe\n"));
    assert.equal(await user.chosen("What to make"), "Dictionary");
  },
);

visit("the policy keeps the page and its workers to their own origin", async (user, { page, server }) => {
  // The same server under another name is another origin.
  const other = server.url.replace("localhost", "127.0.0.1");
  const refusedBy = (address) =>
    new Promise((resolve) => {
      addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective));
      fetch(address, { mode: "no-cors" }).then(
        () => resolve("nothing"),
        () => {},
      );
    });
  await user.add(BIRDS);
  assert.equal(page.workers().length, 2);
  for (const scope of [page, ...page.workers()]) {
    assert.equal(await scope.evaluate(refusedBy, other), "connect-src");
  }
});

visit("a long book shows its first pages and its progress, and can be cancelled", async (user, { page }) => {
  await page.setInputFiles("#picker", manyWords(40_000));
  await page.waitForFunction(
    () =>
      /^page \d+/.test(document.getElementById("stage").textContent) &&
      /first pages/.test(document.getElementById("status").textContent),
  );
  await user.button("Cancel").click();
  assert.equal(await user.text("#status"), "Cancelled.");
  assert.match(await user.pages(), /what \w+ means/);
  await user.add(BIRDS);
  assert.match(await user.pages(), /lark Lerche/);
});

visit("a file that is too large gets a message that names the command", async (user, { page }) => {
  const folder = mkdtempSync(join(tmpdir(), "dictprint-"));
  try {
    writeFileSync(join(folder, "huge.csv"), "");
    truncateSync(join(folder, "huge.csv"), 1 << 30);
    await page.setInputFiles("#picker", join(folder, "huge.csv"));
    assert.match(
      await user.text("#welcome .banner"),
      /too large for a browser.*dictprint --format book.*huge\.csv/s,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }

  // This one is small until it is unpacked, and so fills the engine's memory.
  const rows = gzipSync("wren,Zaunkönig\n".repeat(1 << 20));
  await user.add(file("packed.csv.gz", Buffer.concat(Array(31).fill(rows))));
  assert.match(await user.text("#alerts"), /too large for a browser.*dictprint --format book/s);
  await user.add(BIRDS);
  assert.match(await user.pages(), /lark Lerche/);
});

visit("a book that ended the tab is not made again unasked", async (user, { page }) => {
  await user.add(BIRDS);
  // A tab that the browser ends is busy, and has no time to tidy up.
  await page.evaluate(() =>
    addEventListener("pagehide", () => {
      const list = document.querySelector("[name=format]");
      list.dispatchEvent(new Event("change"));
    }),
  );
  await page.reload();
  assert.match(await user.text("#alerts .banner"), /too large for a browser.*dictprint --format book/s);
  assert.equal(await page.isVisible("[name=format]"), false);
  await user.settled(() => user.button("Try again").click());
  assert.match(await user.pages(), /lark Lerche/);
});

visit("the keyboard alone is enough", async (user, { page }) => {
  const tabTo = async (element, key = "Tab") => {
    for (let presses = 0; !(await element.evaluate((own) => own === document.activeElement)); presses++) {
      assert.ok(presses < 60, `${element} cannot be reached`);
      await page.keyboard.press(key);
    }
  };
  await tabTo(user.button("Paste cells"));
  await page.keyboard.press("Enter");
  await page.keyboard.insertText("English\tGerman\nwren\tZaunkönig\nlark\tLerche");
  await tabTo(user.button("Make the book"));
  await user.settled(() => page.keyboard.press("Enter"));

  await tabTo(user.control("Role of German"));
  await user.settled(() => page.keyboard.press("ArrowUp"));
  assert.match(await user.pages(), /Lerche lark/);
  assert.equal(await page.evaluate(() => document.activeElement.ariaLabel), "Role of German");
  await tabTo(user.button("Download PDF"), "Shift+Tab");
  assert.equal((await user.received(() => page.keyboard.press("Enter"))).name, "Word list.pdf");
});

const axe = readFileSync(join(packages, "axe-core/axe.min.js"), "utf8");
for (const width of [1400, 320]) {
  visit(
    `at ${width} pixels everything fits, and axe finds no fault`,
    { viewport: { width, height: 800 } },
    async (user, { page }) => {
      const check = async (state) => {
        const { violations } = await page.evaluate("axe.run()");
        assert.deepEqual(
          violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          [],
          state,
        );
        assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), state);
      };
      await page.evaluate(axe);
      await check("welcome");
      await user.add(
        file("words.csv", "Aboard,Ashore,id\nkeel,นก,1\ngalley,kitchen (,2\ngalley,kitchen (,3\n"),
      );
      await page.getByRole("heading", { name: "Project text" }).click();
      await page.getByText("More", { exact: true }).click();
      await check("a book with warnings");
      await user.button("Download PDF").click();
      await user.button("Download anyway").waitFor();
      await check("a dialog");
      await page.keyboard.press("Escape");
      await user.add(file("cut.json", "[{"));
      await check("an error");
    },
  );
}
