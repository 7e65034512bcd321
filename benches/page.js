// Measures the web page in Chromium, after `npm run build` in web/.
//
//     node benches/page.js DICTPRINT LEXICON
//
// A time runs from the user's change until the pages in the window are drawn.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { launch } from "../web/scripts/browser.js";
import { serve } from "../web/scripts/server.js";

const RUNS = 9;
const SLOW_NETWORK = { offline: false, latency: 50, downloadThroughput: 10e6 / 8, uploadThroughput: 1e6 };

const [dictprint, lexicon] = process.argv.slice(2);
if (!lexicon) {
  console.error("usage: node benches/page.js DICTPRINT LEXICON");
  process.exit(2);
}

let sent = [];
const server = await serve(0, (_, bytes) => sent.push(bytes));
const browser = await launch();

const median = (times) => times.toSorted((one, other) => one - other)[times.length >> 1];
const report = (name, figure) => console.log(`${name.padEnd(58)}${figure}`);
const milliseconds = (times) => `${median(times).toFixed(0)} ms (at most ${Math.max(...times).toFixed(0)})`;

async function repeat(measure) {
  const times = [];
  for (let run = 0; run < RUNS; run++) {
    times.push(await measure(run));
  }
  return times;
}

async function newVisit() {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(server.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  return page;
}

async function timed(page, act) {
  await page.evaluate(() => {
    const status = document.getElementById("status");
    let start;
    addEventListener("input", () => (start = performance.now()), { capture: true, once: true });
    window.time = new Promise((resolve) => {
      const stop = () => status.textContent.startsWith("Ready") && resolve(performance.now() - start);
      new MutationObserver(stop).observe(status, { childList: true });
    });
  });
  await act();
  const time = await page.evaluate(() => window.time);
  // Proofreading and the pages below the window follow.
  await page.waitForTimeout(1500);
  return time;
}

async function firstVisit() {
  sent = [];
  await (await newVisit()).close();
  const megabytes = (size) => `${(sent.reduce((sum, bytes) => sum + size(bytes), 0) / 1e6).toFixed(2)} MB`;
  report(
    "First visit, from a server that compresses with gzip",
    megabytes((bytes) => gzipSync(bytes).length),
  );
  report(
    "First visit, from one that does not",
    megabytes((bytes) => bytes.length),
  );

  const page = await browser.newPage();
  await (await page.context().newCDPSession(page)).send("Network.emulateNetworkConditions", SLOW_NETWORK);
  await page.goto(server.url, { waitUntil: "domcontentloaded" });
  const seconds = async () => `${((await page.evaluate(() => performance.now())) / 1000).toFixed(1)} s`;
  await page.setInputFiles("#picker", lexicon);
  await page.getByText("Making the book").waitFor();
  report("At 10 Mbit/s, the page has taken a file after", await seconds());
  await page.waitForFunction(() => document.getElementById("status").textContent.startsWith("Ready"));
  report("At 10 Mbit/s, it shows the lexicon after", await seconds());
  await page.close();
}

async function shortList() {
  const word = (number) => [...String(7919 * number)].map((digit) => "bakelimosu"[digit]).join("");
  const rows = Array.from(
    { length: 200 },
    (_, at) => `${word(at)},noun,${word(at + 500)} or ${word(at + 900)}\n`,
  );
  const buffer = Buffer.from(`Word,Part of Speech,Meaning\n${rows.join("")}`);
  const page = await newVisit();
  const first = await timed(page, () =>
    page.setInputFiles("#picker", { name: "list.csv", mimeType: "", buffer }),
  );
  report("200 words, dropped on a new page", milliseconds([first]));
  const sizes = await repeat((run) =>
    timed(page, () => page.selectOption("[name=type-size]", run % 2 ? "9" : "11")),
  );
  report("200 words, another type size", milliseconds(sizes));
  const titles = await repeat((run) => timed(page, () => page.fill("[name=title]", `Title ${run}`)));
  report("200 words, another title, with the pause for typing", milliseconds(titles));
  await page.close();
}

async function paperback() {
  const folder = mkdtempSync(join(tmpdir(), "dictprint-"));
  const words = [
    "-c",
    "0",
    dictprint,
    "--quiet",
    "--format",
    "paperback",
    lexicon,
    "-o",
    join(folder, "book.pdf"),
  ];
  const command = await repeat(() => {
    const start = performance.now();
    execFileSync("taskset", words);
    return performance.now() - start;
  });
  rmSync(folder, { recursive: true });
  report("The paperback, by the command on one core", milliseconds(command));
  const compared = (times) => `${milliseconds(times)}, ${(median(times) / median(command)).toFixed(1)} times`;

  const [chosen, dropped] = [[], []];
  await repeat(async () => {
    const page = await newVisit();
    await timed(page, () => page.setInputFiles("#picker", lexicon));
    chosen.push(await timed(page, () => page.selectOption("[name=format]", "paperback")));
    await page.close();

    const fresh = await newVisit();
    const text = `dictionary = ${JSON.stringify(basename(lexicon))}\nformat = "paperback"`;
    const files = [
      ["book.toml", Buffer.from(text)],
      [basename(lexicon), readFileSync(lexicon)],
    ];
    dropped.push(
      await timed(fresh, () =>
        fresh.setInputFiles(
          "#picker",
          files.map(([name, buffer]) => ({ name, mimeType: "", buffer })),
        ),
      ),
    );
    await fresh.close();
  });
  report("The paperback, chosen on the page", compared(chosen));
  report("The paperback, as a project dropped on a new page", compared(dropped));
}

await firstVisit();
await shortList();
await paperback();
await browser.close();
server.close();
