// The user's work, and the steps from a change to new pages.

import { byId, count } from "./dom.js";
import { Engine } from "./engine.js";
import { explain, Failure, fault, TOO_LARGE } from "./failure.js";
import { showErrors, showFindings, showWarnings } from "./messages.js";
import { Panel } from "./panel.js";
import { showBusy, showDone, showStage, showStopped } from "./status.js";
import { forget, type Saved, save, wasCutShort } from "./storage.js";
import type { Change, Draft, Message, Printed } from "./types.js";
import { Viewer } from "./viewer.js";

/** In all the files together. The engine has 1 GB, and a book takes several times its files. */
const MOST_BYTES = 200 << 20;
/** A longer book shows its first pages before the rest is made. */
const MANY_ENTRIES = 3000;

/** The time on the user's clock, in seconds since 1970, which is what the command prints too. */
function localTime(): number {
  const now = new Date();
  return now.getTime() / 1000 - 60 * now.getTimezoneOffset();
}

function showWork(hasWork: boolean): void {
  const isNew = hasWork && byId("work").hidden;
  byId("welcome").hidden = hasWork;
  byId("work").hidden = !hasWork;
  byId("downloads").hidden = !hasWork;
  if (isNew) {
    byId("panel").scrollTop = 0;
    byId("book").focus({ preventScroll: true });
  }
}

export class Work {
  readonly #files = new Map<string, Blob>();
  readonly #engine = new Engine(this.#files, showStage);
  readonly #panel = new Panel(this.#files, (change) => this.change(change));
  readonly #viewer = new Viewer();
  #draft: Draft = { project: "", files: [] };
  /** The changes that are not in the draft yet. */
  #changes: Change[] = [];
  /** The word list and the kind of book that the pages show. Another book begins at its start. */
  #subject = "";
  #update = new AbortController();
  #downloads = new AbortController();
  /** Undefined if the latest draft gives no PDF. */
  #pdf: Promise<Printed | undefined> = Promise.resolve(undefined);

  resume(saved: Saved): void {
    if (this.#files.size === 0) {
      this.#draft = saved.draft;
      for (const [name, file] of saved.files) {
        this.#files.set(name, file);
      }
      if (wasCutShort()) {
        // Making the same book at once would end this tab too.
        showWork(true);
        this.cancel();
        showErrors([
          {
            ...TOO_LARGE,
            text: "the tab closed while it made this book, which may be too large for a browser",
          },
        ]);
      } else {
        this.update();
      }
    }
  }

  /** Takes copies of `files`, so that they may change on the disk, and then makes the change. */
  async add(files: File[], change: Change): Promise<void> {
    try {
      const all = new Map([...this.#files, ...files.map((file): [string, Blob] => [file.name, file])]);
      if ([...all.values()].reduce((sum, file) => sum + file.size, 0) > MOST_BYTES) {
        throw new Failure({ ...TOO_LARGE, place: files.map((file) => file.name).join(", ") });
      }
      for (const [name, copy] of await Promise.all(files.map(copyOf))) {
        this.#files.set(name, copy);
      }
      this.change(change);
    } catch (cause) {
      showErrors([explain(cause)]);
    }
  }

  change(change: Change): void {
    this.#changes.push(change);
    this.update();
  }

  update(): void {
    this.#update.abort();
    this.#update = new AbortController();
    const { signal } = this.#update;
    showWork(true);
    showBusy("Making the book…");
    this.#pdf = this.#makePages(signal).catch((cause) => {
      if (!signal.aborted) {
        this.#viewer.clear();
        showWarnings([]);
        showErrors([explain(cause)]);
        showStopped("No book was made.");
      }
      return undefined;
    });
  }

  cancel(): void {
    this.#update.abort();
    this.#downloads.abort();
    this.#downloads = new AbortController();
    this.#viewer.markStale();
    showStopped("Cancelled.");
  }

  async clear(): Promise<void> {
    this.cancel();
    this.#draft = { project: "", files: [] };
    this.#changes = [];
    this.#files.clear();
    this.#viewer.clear();
    showWarnings([]);
    await forget().catch(() => {});
    showWork(false);
    showErrors([]);
  }

  async #makePages(signal: AbortSignal): Promise<Printed | undefined> {
    await this.#applyChanges(signal);
    const reading = await this.#engine.ask(signal, "read", this.#draft);
    this.#keep(reading.draft);
    this.#panel.show(reading);
    const dictionary = reading.files.find((file) => file.purpose === "dictionary");
    const subject = `${dictionary?.name}/${reading.controls.format?.value}`;
    if (subject !== this.#subject && reading.controls.format) {
      this.#subject = subject;
      this.#viewer.clear();
    }
    if (reading.errors.length > 0) {
      return this.#fail(reading.errors);
    }

    const print = (isWhole: boolean) =>
      this.#engine.ask(signal, "print", this.#draft.project, "pdf", isWhole, localTime());
    const firstPages = reading.entries > MANY_ENTRIES ? await print(false) : undefined;
    if (firstPages?.bytes.length) {
      showErrors([]);
      await this.#viewer.show(firstPages.bytes, signal);
      showBusy("These are the first pages. Making the rest…");
    }
    const pdf = await print(true);
    if (pdf.bytes.length === 0) {
      return this.#fail(pdf.messages);
    }
    showErrors([]);
    showWarnings(pdf.messages);
    byId("download-cover").hidden = pdf.cover.length === 0;
    const pages = await this.#viewer.show(pdf.bytes, signal);
    showDone(`Ready: ${count(pages, "page", "pages")}.`);
    void this.#proofread(signal);
    return pdf;
  }

  /** The book can be downloaded meanwhile, and stays even if this fails. */
  async #proofread(signal: AbortSignal): Promise<void> {
    byId("proof-state").textContent = "Looking for faults…";
    const asked = this.#engine.ask(signal, "proofread", this.#draft.project);
    const findings = await asked.catch((cause) => [explain(cause)]);
    if (!signal.aborted) {
      showFindings(findings);
    }
  }

  async #applyChanges(signal: AbortSignal): Promise<void> {
    const changes = [...this.#changes];
    const before = new Map(this.#files);
    const draft = await this.#engine.ask(signal, "edit", this.#draft, changes);
    this.#changes.splice(0, changes.length);
    for (const name of before.keys()) {
      if (!draft.files.includes(name)) {
        this.#files.delete(name);
      }
    }
    this.#keep(draft);
  }

  #keep(draft: Draft): void {
    this.#draft = draft;
    save({ draft, files: this.#files }).catch(() => {
      byId("keeping").textContent =
        "This browser cannot keep your work, so download the project file before you leave.";
    });
  }

  #fail(messages: Message[]): undefined {
    this.#viewer.markStale();
    showWarnings(messages);
    showErrors(messages);
    showDone("No book was made.");
  }

  /** The PDF of all the changes so far, once it is made. */
  async pdf(): Promise<Printed | undefined> {
    this.#panel.flush();
    if (this.#update.signal.aborted) {
      this.update();
    }
    let awaited: Promise<Printed | undefined>;
    do {
      awaited = this.#pdf;
      await awaited;
    } while (awaited !== this.#pdf);
    return awaited;
  }

  /** The project's text, and a name for it. */
  async project(): Promise<{ name: string; text: string }> {
    const name = (await this.pdf())?.name.replace(/pdf$/, "toml") ?? "project.toml";
    return { name, text: this.#draft.project };
  }

  /** Another output than the PDF. It has an engine of its own, so that a change meanwhile does not stop it. */
  async print(extension: string): Promise<Printed | undefined> {
    const { signal } = this.#downloads;
    const engine = new Engine(this.#files, showStage);
    try {
      const { text } = await this.project();
      signal.throwIfAborted();
      const update = this.#update;
      showBusy("Making the file…");
      const printed = await engine.ask(signal, "print", text, extension, true, localTime());
      const isMade = printed.bytes.length > 0;
      showErrors(printed.messages);
      if (update === this.#update) {
        showDone(isMade ? `Made ${printed.name}.` : "No file was made.");
      }
      return isMade ? printed : undefined;
    } catch (cause) {
      if (!signal.aborted) {
        showErrors([explain(cause)]);
        showDone("No file was made.");
      }
      return undefined;
    } finally {
      engine.stop();
    }
  }
}

async function copyOf(file: File): Promise<[string, Blob]> {
  try {
    return [file.name, new Blob([await file.arrayBuffer()])];
  } catch {
    throw new Failure({
      ...fault("this cannot be read", "if it is a folder, add the files in it"),
      place: file.name,
    });
  }
}
