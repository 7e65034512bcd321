// Bringing files in, and correcting how they are read.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packages, root } from "../scripts/paths.js";
import { BIRDS, example, file, visit } from "./support.js";
import { workbook } from "./workbook.js";

visit("a spreadsheet becomes a PDF in three clicks", async (user, { page }) => {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    user.button("Choose a file").click(),
  ]);
  await chooser.setFiles(join(root, "tests/data/inputs/words.xlsx"));
  const pdf = await user.download("Download PDF");
  assert.equal(pdf.name, "words.pdf");
  assert.match(pdf.buffer.toString("latin1"), /^%PDF-.*CharisSIL/s);
});

visit(
  "words come from the example, a dropped file and pasted cells",
  { permissions: ["clipboard-read", "clipboard-write"] },
  async (user, { page }) => {
    await user.settled(() => user.button("Try the example").click());
    assert.match(await user.pages(), /anchor.*Anker/);
    const inked = await page
      .locator(".sheet canvas")
      .last()
      .evaluate((canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((value) => value < 100).length;
      });
    assert.ok(inked > 1000, "the page is drawn");

    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "birds.csv"));
      return transfer;
    }, BIRDS.buffer.toString());
    await user.settled(() => page.dispatchEvent("#book", "drop", { dataTransfer }));
    assert.match(await user.pages(), /lark Lerche.*owl Eule.*wren Zaunkönig/);
    assert.doesNotMatch(await user.text("#files"), /seashore/);

    await page.evaluate(() => navigator.clipboard.writeText("Word\tMeaning\nyew\tEibe\nash\tEsche"));
    await user.settled(() => page.keyboard.press("Control+V"));
    assert.match(await user.pages(), /ash Esche.*yew Eibe/);

    await user.button("Paste cells").click();
    await page.fill("#pasted", "oak - Eiche\nelm - Ulme");
    await user.settled(() => user.button("Make the book").click());
    assert.match(await user.pages(), /elm Ulme.*oak Eiche/);
    assert.equal(
      (await user.received(() => user.button("Word list.txt").click())).buffer.toString(),
      "oak - Eiche\nelm - Ulme",
    );
  },
);

visit("a wrong guess is corrected with a click", async (user, { page }) => {
  await user.add(
    file(
      "boat.csv",
      "Ashore,Aboard,Heard from\nspine,keel,Uncle Tam\nkitchen,galley,Aunt Flo\nrope,sheet,Old Ben\n",
    ),
  );
  assert.equal(await user.chosen("Role of Ashore"), "Headword");
  assert.match(await user.text("#reason-0"), /^Why: \w+ \w+/);
  assert.deepEqual(await page.locator("#columns tbody tr:first-child td").allTextContents(), [
    "spine",
    "keel",
    "Uncle Tam",
  ]);
  assert.match(await user.text("#warnings"), /Guessing.*“How it was read”/s);
  assert.match(await user.pages(), /kitchen galley.*Aunt Flo/);

  await user.choose("Role of Aboard", "Headword");
  assert.equal(await user.text("#reason-1"), "Why: you chose it");
  assert.equal(await user.chosen("Role of Ashore"), "Meaning");
  await user.choose("Role of Heard from", "Hidden");
  assert.match(await user.pages(), /galley kitchen.*keel spine/);
  assert.doesNotMatch(await user.pages(), /Aunt Flo/);

  await user.choose("Role of Heard from", "Pronunciation");
  assert.match(await user.pages(), /galley .Aunt Flo. kitchen/);
  await user.settled(() => user.button("Undo my choices of roles").click());
  assert.match(await user.pages(), /kitchen galley/);
});

visit("a hidden column stays hidden when another takes the role that it is named for", async (user) => {
  await user.add(file("trees.csv", "Word,Translation,Better\nyew,Taxus,Eibe\nash,Fraxinus,Esche\n"));
  await user.choose("Role of Translation", "Hidden");
  await user.choose("Role of Better", "Meaning");
  assert.match(await user.pages(), /ash Esche.*yew Eibe/);
  assert.doesNotMatch(await user.pages(), /Taxus/);
});

visit("the sheet, the header and the encoding can be changed", async (user) => {
  const Birds = [
    ["Word", "Meaning"],
    ["wren", "Zaunkönig"],
  ];
  await user.add(file("nature.ods", workbook({ Birds, Trees: [Birds[0], ["yew", "Eibe"]] })));
  assert.equal(await user.chosen("Sheet"), "Birds (found)");
  assert.equal(await user.control("Encoding").count(), 0);
  await user.choose("Sheet", "Trees");
  assert.match(await user.pages(), /yew Eibe/);
  await user.choose("First row", "An entry");
  assert.match(await user.pages(), /Word Meaning/);
  await user.choose("Role of Column 2", "Headword");
  assert.match(await user.pages(), /Eibe yew/);

  await user.add(file("old.csv", Buffer.from("Word,Meaning\nhouse,\xe4\xee\xec\n", "latin1")));
  assert.equal(await user.control("Sheet").count(), 0);
  await user.choose("Encoding", "Western European");
  assert.match(await user.pages(), /house äîì/);
  await user.choose("Encoding", "Cyrillic");
  assert.match(await user.pages(), /house дом/);
});

visit("a broken file gives the engine's message, and the next file works", async (user) => {
  await user.add(file("cut.json", '[{"word": "wren",\n"meaning": '));
  assert.match(await user.text("#alerts"), /cut\.json, line 2/);

  // This damage makes the reader of workbooks panic, which ends the engine.
  const damaged = readFileSync(join(root, "tests/data/inputs/words.xls")).fill(0, 1644, 1645);
  await user.add(file("damaged.xls", damaged));
  assert.match(await user.text("#alerts"), /its records contradict each other/);
  await user.add(BIRDS);
  assert.equal(await user.text("#alerts"), "");
  assert.match(await user.pages(), /lark Lerche/);
});

visit("markup in a cell or in a file's name stays text", async (user, { page }) => {
  const markup = "<img src=x onerror=alert(1)>";
  const dialogs = [];
  page.on("dialog", (dialog) => dialogs.push(dialog.dismiss()));
  const name = `${markup}".csv`;
  await user.add(file(name, `${markup}A,<b>B\n${markup},<script>alert(2)</script>\nowl,Eule\nlark,Lerche\n`));
  await user.type("Title", markup);
  for (const selector of ["#columns", "#files", "#source", "#warnings"]) {
    assert.ok((await page.textContent(selector)).includes(markup), selector);
  }
  assert.ok((await user.pages()).includes(markup));
  await user.add(file(`${markup}.json`, `[${markup}`));
  assert.ok((await user.text("#alerts")).includes(markup));
  assert.equal(await page.locator("body :is(img, script, b)").count(), 0);
  assert.deepEqual(dialogs, []);
});

visit("further files each find their use", async (user, { page }) => {
  await user.add(file("birds.csv", "Word,Meaning,Picture\nlark,Lerche,shore.png\nwren,Zaunkönig,\n"));
  assert.match(await user.text("#warnings"), /1 picture is missing.*“Files”/s);
  await user.add(example("shore.png"), file("Thumbs.db", "?"), file("letters.txt", "w r e n l a k"));
  assert.doesNotMatch(await user.text("#warnings"), /missing/);
  assert.match(await user.pages(), /wren.*lark/);
  assert.equal(await user.chosen("Use of letters.txt"), "Alphabet");

  await user.add(file("hello.md", "# Welcome\n\nThese birds live here."));
  assert.match(await user.pages(), /These birds live here/);
  await user.choose("Use of hello.md", "Used if named");
  await user.settled(() => user.button("Remove letters.txt").click());
  assert.match(await user.pages(), /lark.*wren/);

  await user.add(file("mine.frm", "<entryprt><var name=Headword> = <var name=Translation></entryprt>"));
  assert.equal(await user.chosen("What to make"), "mine.frm");
  assert.match(await user.pages(), /lark = Lerche/);
  assert.equal(await page.locator("#files li").count(), 5);
});

visit("a project asks for its files, in whatever folders it has them", async (user) => {
  await user.add(file("mine.toml", 'dictionary = "data/birds.csv"\nformat = "glossary"\nname = "Wings"\n'));
  assert.match(await user.text("#alerts"), /no file data\/birds\.csv.*“Files”/s);
  await user.add(BIRDS);
  assert.match(await user.pages(), /Wings.*lark/);
  assert.equal(await user.chosen("What to make"), "Glossary");
});

visit(
  "a script that no font has is told before the download, and a font mends it",
  async (user, { page }) => {
    await user.add(file("thai.csv", "English,Meaning\nbird,นก\nfish,ปลา\n"));
    assert.match(await user.text("#font-alert"), /Thai writing needs another font/);
    await user.button("Download PDF").click();
    assert.match(await user.text("#boxes-dialog"), /Thai/);
    await page.locator("#boxes-dialog").getByText("Add a font", { exact: true }).click();
    const [chooser] = await Promise.all([
      page.waitForEvent("filechooser"),
      user.button("Choose a font file").click(),
    ]);
    const font = join(packages, "@expo-google-fonts/noto-sans-thai/400Regular/NotoSansThai_400Regular.ttf");
    await user.settled(() => chooser.setFiles(font));
    assert.equal(await page.isVisible("#font-alert"), false);
    assert.match((await user.download("Download PDF")).buffer.toString("latin1"), /NotoSansThai/);
    await user.choose("Font", "Noto Sans Thai");
    assert.match(await user.pages(), /bird นก/);
    assert.equal((await user.download("Download for Word")).name, "thai.docx");
  },
);

visit("an installed font can be added", { permissions: ["local-fonts"] }, async (user, { page }) => {
  await user.add(BIRDS);
  await page.locator("#panel").getByText("Add a font", { exact: true }).click();
  await user.button("Show installed fonts").click();
  await user.button("Add this font").waitFor();
  const family = await page.inputValue("#families");
  await user.settled(() => user.button("Add this font").click());
  assert.ok((await user.control("Font").textContent()).includes(family));
});

visit("a lexicon can be turned round, and back", async (user) => {
  await user.add(file("birds.sfm", "\\lx wren\n\\ph ren\n\\ge Zaunkönig\n\n\\lx owl\n\\ph aul\n\\ge Eule\n"));
  await user.choose("Role of Translation", "Headword");
  assert.match(await user.pages(), /Eule owl.*aul.*Zaunkönig wren/);
  await user.choose("Role of Trans Pronunciation", "Hidden");
  assert.doesNotMatch(await user.pages(), /aul/);
  await user.choose("Role of Translation", "Headword");
  assert.match(await user.pages(), /owl .aul. Eule/);
});
