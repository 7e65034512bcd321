// Connects the page's buttons to the work.

import { load, loadEverything } from "./assets.js";
import { askUser, byId, find, onClick, saveAs } from "./dom.js";
import { explain } from "./failure.js";
import { chooseFont } from "./fonts.js";
import { messageView, missingLetters, showErrors } from "./messages.js";
import { restore } from "./storage.js";
import { Work } from "./work.js";

const EXAMPLE = "seashore.json";

const work = new Work();

function add(files: File[]): void {
  if (files.length > 0) {
    void work.add(files, { kind: "add", names: files.map((file) => file.name) });
  }
}

function startWith(name: string, content: BlobPart): void {
  void work.add([new File([content], name)], { kind: "start", name });
}

function paste(text: string): void {
  startWith(text.includes("\t") ? "Word list.tsv" : "Word list.txt", text);
}

// Bringing files in

onClick("[data-pick]", () => byId("picker").click());
onClick("[data-font]", async () => add(await chooseFont()));
onClick("#example", () =>
  load(EXAMPLE).then(
    (example) => startWith(EXAMPLE, example),
    (cause) => showErrors([explain(cause)]),
  ),
);
onClick("[data-paste]", async () => {
  const field = find("pasted", HTMLTextAreaElement);
  if ((await askUser("paste-dialog")) === "yes") {
    paste(field.value);
  }
  field.value = "";
});

for (const id of ["picker", "font-picker"]) {
  const picker = find(id, HTMLInputElement);
  picker.addEventListener("change", () => {
    add([...(picker.files ?? [])]);
    // The same file may be chosen again when it has been corrected.
    picker.value = "";
  });
}

addEventListener("paste", (event) => {
  if (event.target instanceof Element && event.target.closest("input, textarea, dialog")) {
    return;
  }
  // A spreadsheet offers a picture of the cells too, so text comes first. One line is a file's name, or a slip.
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (/[\t\n]/.test(text.trim())) {
    paste(text);
  } else {
    add([...(event.clipboardData?.files ?? [])]);
  }
});

addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) {
    event.preventDefault();
    document.body.classList.add("dragging");
  }
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dragging");
  if (event.dataTransfer?.types.includes("Files")) {
    event.preventDefault();
    add([...event.dataTransfer.files]);
  }
});

// Taking the book away

async function download(extension: string): Promise<void> {
  const printed = await (extension === "pdf" ? work.pdf() : work.print(extension));
  if (!printed) {
    byId("book").scrollIntoView();
    return;
  }
  const missing = missingLetters(printed.messages);
  let answer = "yes";
  if (missing) {
    byId("boxes-message").replaceChildren(messageView(missing));
    answer = await askUser("boxes-dialog");
  }
  if (answer === "yes") {
    saveAs(printed.name, printed.bytes);
  } else if (answer === "font") {
    add(await chooseFont());
  }
}

onClick("[data-download]", (button) => download(button.dataset.download ?? "pdf"));
onClick("#download-cover", async () => {
  const pdf = await work.pdf();
  if (pdf?.cover.length) {
    saveAs(pdf.name.replace(/\.pdf$/, "-cover.pdf"), pdf.cover);
  }
});
onClick("#download-project", async () => {
  const { name, text } = await work.project();
  saveAs(name, text);
});

const menu = find("more-downloads", HTMLDetailsElement);
function closeMenu(): void {
  if (menu.contains(document.activeElement)) {
    menu.querySelector("summary")?.focus();
  }
  menu.open = false;
}
addEventListener("click", ({ target }) => {
  if (target !== menu.querySelector("summary")) {
    closeMenu();
  }
});
addEventListener("keydown", ({ key }) => {
  if (key === "Escape") {
    closeMenu();
  }
});

// Stopping and starting

onClick("#cancel", () => work.cancel());
onClick("#resume", () => work.update());
onClick("#clear", async () => {
  if ((await askUser("clear-dialog")) === "yes") {
    await work.clear();
    document.querySelector<HTMLElement>("#welcome button")?.focus();
  }
});

// If either fails, the page says so when the user needs it.
loadEverything().catch(() => {});
restore().then(
  (saved) => saved && work.resume(saved),
  () => {},
);
