// Choosing what to make, looking at it, and taking it away.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { charis, root } from "../scripts/paths.js";
import { BIRDS, example, file, manyWords, visit } from "./support.js";
import { workbook } from "./workbook.js";

const TIME = new Date("2026-03-04T05:06:07Z");
const command =
  process.env.DICTPRINT ?? resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "debug/dictprint");

/** What the command writes to `output`, on a computer whose only font is the page's. */
function printedByCommand(files, words, output) {
  const folder = mkdtempSync(join(tmpdir(), "dictprint-"));
  try {
    for (const { name, buffer } of [
      ...files,
      file("fonts.conf", `<fontconfig><dir>${charis}</dir></fontconfig>`),
    ]) {
      writeFileSync(join(folder, name), buffer);
    }
    const env = { FONTCONFIG_FILE: join(folder, "fonts.conf"), SOURCE_DATE_EPOCH: String(TIME / 1000) };
    execFileSync(command, ["--quiet", ...words], { cwd: folder, env });
    return readFileSync(join(folder, output));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

visit("each kind of book is made", async (user) => {
  await user.add(example("lessons.csv"));
  for (const [kind, text] of [
    ["Paperback", /Page 3\..*au revoir goodbye/],
    ["Glossary", /au revoir.*goodbye/],
    ["Table", /French English Lesson/],
    ["Test", /Name.*Date/],
    ["Cards", /au revoir.*Page 2.*goodbye/],
    ["Dictionary", /au revoir goodbye/],
  ]) {
    await user.choose("What to make", kind);
    assert.match(await user.pages(), text, kind);
  }
});

visit("each control changes the book", async (user, { page }) => {
  await user.add(
    file("food.csv", "Word,Meaning,Topic\närta,pea,green\nzucchini,courgette,green\nbröd,bread,baked\n"),
  );
  await user.type("Title", "Good Food");
  await user.type("Author", "The Kitchen");
  assert.match(await user.pages(), /Good Food.*The Kitchen.*ärta.*bröd.*zucchini/);
  await user.choose("Alphabetical order", "Swedish");
  assert.match(await user.pages(), /bröd bread.*zucchini courgette.*ärta pea/);
  await user.choose("Group by", "Topic");
  assert.match(await user.pages(), /baked bröd.*green zucchini/);

  const picture = () =>
    page
      .locator(".sheet canvas")
      .first()
      .evaluate((canvas) => canvas.toDataURL());
  for (const [control, choice] of [
    ["Type size", "14 points"],
    ["Font", "DejaVu Sans"],
    ["Paper", "US Letter"],
  ]) {
    const before = await picture();
    await user.choose(control, choice);
    assert.ok((await picture()) !== before, control);
  }
  await user.choose("Index", "Meaning");
  await user.button("Next page").click();
  await page.waitForFunction(() =>
    /bread.*courgette.*pea/s.test(document.querySelector(".sheet:nth-child(3)").textContent),
  );
});

visit("the reader's language follows the translations until it is chosen", async (user) => {
  await user.add(file("birds.csv", "French,German\nalouette,Lerche\nhibou,Eule\n"));
  assert.equal(await user.chosen("Reader’s language"), "German");
  assert.match(await user.pages(), /Einträge/);
  await user.choose("Role of German", "Headword");
  assert.equal(await user.chosen("Reader’s language"), "French");
  await user.choose("Reader’s language", "English");
  await user.choose("Role of French", "Headword");
  assert.equal(await user.chosen("Reader’s language"), "English");
  assert.match(await user.pages(), /entries/i);
});

visit("the project's text and the controls are one", async (user) => {
  await user.add(BIRDS);
  await user.editProject((text) => `# My note\nfrom = "o"\nname = "Wings"\n${text}`);
  assert.doesNotMatch(await user.pages(), /lark/);
  assert.equal(await user.page.getByRole("textbox", { name: "Title" }).inputValue(), "Wings");
  await user.choose("Paper", "A5");
  assert.match(await user.project(), /^# My note\nfrom = "o"\n.*\[set\]\npaper = "a5"\n$/s);

  await user.editProject((text) => text.replace("from", "form"));
  assert.match(await user.text("#alerts"), /Unknown key form.*Project text, line 2/s);
  await user.editProject((text) => text.replace('form = "o"\n', ""));
  assert.match(await user.pages(), /lark/);
});

visit("the pages can be leafed through and zoomed", async (user, { page }) => {
  await user.add(manyWords(1500));
  const drawn = (number) => page.locator(`.sheet:nth-child(${number}) canvas`);
  assert.equal(await drawn(9).count(), 0);
  await user.button("Next page").click();
  await page.waitForFunction(() => document.getElementById("page-number").value === "3");
  await page.fill("#page-number", "9");
  await page.keyboard.press("Enter");
  await drawn(9).waitFor();
  const sheet = page.locator(".sheet").nth(8);
  const { width } = await sheet.boundingBox();
  assert.equal(await drawn(1).count(), 0);
  await user.button("Zoom in").click();
  assert.ok((await sheet.boundingBox()).width > 1.4 * width);
  await user.type("Author", "Us");
  assert.equal(await page.inputValue("#page-number"), "9");
});

visit(
  "the command prints the same bytes from the downloaded project",
  { timezoneId: "UTC" },
  async (user, { page }) => {
    await page.clock.setFixedTime(TIME);
    const words = example("kitchen.csv");
    await user.add(words);
    await user.choose("What to make", "Paperback");
    await user.choose("Role of Subject", "Hidden");
    await user.choose("Index", "Swedish");
    await user.type("Author", 'Ångström & "Co"');
    const project = await user.download("Download the project file");
    const print = (name, ...more) =>
      printedByCommand([words, project], ["--project", project.name, ...more], name);

    const pdf = await user.download("Download PDF");
    assert.ok(pdf.buffer.equals(print(pdf.name)));
    for (const button of ["Download for Word", "Download as HTML", "Download as text"]) {
      const { name, buffer } = await user.download(button);
      assert.ok(buffer.equals(print(name, "-o", name)), name);
    }
  },
);

visit("a whole project gives the command's book and cover", { timezoneId: "UTC" }, async (user, { page }) => {
  await page.clock.setFixedTime(TIME);
  const files = ["book.toml", "seashore.json", "introduction.md", "logo.png", "shore.png"].map(example);
  await user.add(...files);
  for (const [button, output] of [
    ["Download PDF", "out/book.pdf"],
    ["Download the cover", "out/cover.pdf"],
  ]) {
    const { buffer } = await user.download(button);
    assert.ok(buffer.equals(printedByCommand(files, ["--project", "book.toml"], output)), output);
  }
});

visit("faults are listed with their places, until the file is mended", async (user, { page }) => {
  const rows = [
    ["Word", "Meaning"],
    ["wren", "Zaunkönig"],
    ["lark", "Lerche (Feld"],
    ["wren", "Zaunkönig"],
    ["owl", "NULL"],
  ];
  await user.add(file("birds.ods", workbook({ Birds: rows })));
  await user.type("Title", "Wings");
  await user.button(await user.text("#to-proof")).click();
  const findings = await page.locator("#findings li").allInnerTexts();
  assert.match(findings[0], /^lark.*birds\.ods, sheet Birds, row 3$/s);
  assert.match(findings[1], /^wren.*same word and meaning.*row 4$/s);
  assert.match(await user.text("#warnings"), /keep-html = true in “Project text”/);
  assert.doesNotMatch(await user.text("#proof"), /--/);

  await user.add(file("birds.ods", workbook({ Birds: rows.slice(0, 2) })));
  assert.equal(await user.text("#proof-state"), "No faults were found.");
  assert.match(await user.pages(), /Wings/);
});
