// The controls beside the book. They show what the engine says, and tell it what the user changes.

import { byId, count, find, make, onClick, options, refill, saveAs } from "./dom.js";
import type { Files } from "./engine.js";
import type { Change, Choice, Column, ControlState, FileState, Reading } from "./types.js";

/** Milliseconds without a key, after which typed text counts. */
const TYPING_PAUSE = 100;
const PROJECT_PAUSE = 500;

const PURPOSES: Choice[] = [
  { value: "dictionary", label: "Word list" },
  { value: "alphabet", label: "Alphabet" },
  { value: "preface", label: "Preface" },
  { value: "format", label: "Format" },
  { value: "font", label: "Font" },
  { value: "logo", label: "Logo" },
  { value: "other", label: "Used if named" },
];

type Typed = HTMLInputElement | HTMLTextAreaElement;

const languageNames = new Intl.DisplayNames("en", { type: "language" });

function languageName(tag: string): string {
  try {
    return languageNames.of(tag) ?? tag;
  } catch {
    return tag;
  }
}

export class Panel {
  readonly #files: Files;
  readonly #change: (change: Change) => void;
  readonly #project = find("project", HTMLTextAreaElement);
  /** Each list with the options that it always has. */
  readonly #selects = new Map<HTMLSelectElement, Choice[]>();
  readonly #inputs = document.querySelectorAll<HTMLInputElement>("#panel input[name]");
  /** The fields with text that the engine has not heard of, each with the way to send it. */
  readonly #unsent = new Map<Typed, () => void>();
  readonly #shown = new WeakMap<HTMLElement, string>();

  constructor(files: Files, change: (change: Change) => void) {
    this.#files = files;
    this.#change = change;
    for (const select of document.querySelectorAll<HTMLSelectElement>("#panel select[name]")) {
      this.#selects.set(
        select,
        [...select.options].map(({ value, label }) => ({ value, label })),
      );
      select.addEventListener("change", () => {
        this.#shown.delete(select);
        change({ kind: "set", control: select.name, value: select.value });
      });
    }
    for (const input of this.#inputs) {
      this.#onTyping(input, TYPING_PAUSE, () => ({ kind: "set", control: input.name, value: input.value }));
    }
    this.#onTyping(this.#project, PROJECT_PAUSE, () => ({ kind: "text", text: this.#project.value }));
    onClick("#reset-columns", () => change({ kind: "reset-columns" }));
    onClick("#to-proof", () => {
      const proof = find("proof", HTMLDetailsElement);
      proof.open = true;
      proof.querySelector("summary")?.focus();
      proof.scrollIntoView();
    });
  }

  #onTyping(field: Typed, pause: number, changeOf: () => Change): void {
    let timer: number | undefined;
    const send = () => {
      clearTimeout(timer);
      if (this.#unsent.delete(field)) {
        this.#change(changeOf());
      }
    };
    field.addEventListener("input", () => {
      this.#unsent.set(field, send);
      clearTimeout(timer);
      timer = setTimeout(send, pause);
    });
    field.addEventListener("blur", send);
  }

  /** Sends what has just been typed. */
  flush(): void {
    for (const send of this.#unsent.values()) {
      send();
    }
  }

  show(reading: Reading): void {
    const dictionary = reading.files.find((file) => file.purpose === "dictionary");
    const size = `${count(reading.entries, "entry", "entries")} and ${count(reading.columns.length, "column", "columns")}`;
    const source = `${size} in ${dictionary?.name ?? "the word list"}`;
    byId("source").textContent = reading.entries > 0 ? source : "No entries have been read.";
    byId("reset-columns").hidden = !reading.hasChosenColumns;
    byId("columns-frame").hidden = reading.columns.length === 0;
    this.#update(byId("columns"), reading.columns, () => this.#table(reading.columns));
    this.#update(byId("files"), reading.files, () =>
      reading.files.map((file, at) => this.#fileRow(file, at)),
    );

    for (const [select, fixed] of this.#selects) {
      const state = reading.controls[select.name];
      select.closest("label")?.toggleAttribute("hidden", !state);
      if (state) {
        this.#update(select, state, () => options(choicesOf(select, fixed, state), state.value));
      }
    }
    for (const input of this.#inputs) {
      const state = reading.controls[input.name];
      input.closest("label")?.toggleAttribute("hidden", !state);
      input.placeholder = state?.automatic ?? "";
      this.#showText(input, state?.value ?? "");
    }
    this.#showText(this.#project, reading.draft.project);
  }

  /** Leaves an element alone while its data is the same, so that an open list stays open. */
  #update(element: HTMLElement, data: unknown, children: () => Node[]): void {
    const text = JSON.stringify(data);
    if (this.#shown.get(element) !== text) {
      this.#shown.set(element, text);
      refill(element, children());
    }
  }

  #showText(field: Typed, text: string): void {
    if (!this.#unsent.has(field) && field.value.trim() !== text.trim()) {
      field.value = text;
    }
  }

  #table(columns: Column[]): HTMLElement[] {
    const row = (cell: (column: Column, at: number) => HTMLElement) => make("tr", {}, ...columns.map(cell));
    const head = make(
      "thead",
      {},
      row(({ title }) => make("th", { scope: "col", dir: "auto", title }, title)),
      row((column, at) => make("td", {}, this.#roleSelect(column, at))),
      row(({ reason }, at) => make("td", { className: "reason", id: `reason-${at}` }, `Why: ${reason}`)),
    );
    const rows = (columns[0]?.cells ?? []).map((_, at) =>
      row(({ cells, role }) => {
        const text = cells[at] ?? "";
        return make("td", { dir: "auto", title: text, className: role === "hidden" ? "left-out" : "" }, text);
      }),
    );
    return [head, make("tbody", {}, ...rows)];
  }

  #roleSelect({ title, key, role, choices }: Column, at: number): HTMLElement {
    const select = make("select", { id: `role-${at}` }, ...options(choices, role));
    select.setAttribute("aria-label", `Role of ${title}`);
    select.setAttribute("aria-describedby", `reason-${at}`);
    select.addEventListener("change", () => {
      this.#shown.delete(byId("columns"));
      this.#change({ kind: "role", column: key, role: select.value });
    });
    return select;
  }

  #fileRow({ name, purpose }: FileState, at: number): HTMLElement {
    const save = make("button", { id: `save-${at}`, className: "link", title: "Download this file" }, name);
    save.addEventListener("click", () => saveAs(name, this.#files.get(name) ?? ""));
    const select = make("select", { id: `use-${at}` }, ...options(PURPOSES, purpose));
    select.setAttribute("aria-label", `Use of ${name}`);
    select.addEventListener("change", () => {
      this.#shown.delete(byId("files"));
      this.#change({ kind: "use", name, purpose: select.value });
    });
    const remove = make("button", { id: `remove-${at}` }, "×");
    remove.setAttribute("aria-label", `Remove ${name}`);
    remove.addEventListener("click", () => this.#change({ kind: "remove", name }));
    return make("li", {}, save, select, remove);
  }
}

/** The first leaves the choice open. A value from the project text is offered too, whatever it is. */
function choicesOf(select: HTMLSelectElement, fixed: Choice[], state: ControlState): Choice[] {
  const hasLanguages = select.dataset.languages !== undefined;
  const choices = [...fixed, ...state.choices];
  const labelOf = (value: string) =>
    hasLanguages ? languageName(value) : (choices.find((choice) => choice.value === value)?.label ?? value);
  if (state.value && !choices.some(({ value }) => value === state.value)) {
    choices.push({ value: state.value, label: state.value });
  }
  const labelled = choices.map(({ value }) => ({ value, label: labelOf(value) }));
  if (hasLanguages) {
    labelled.sort((one, other) => one.label.localeCompare(other.label));
  }
  const usual = select.dataset.open;
  const open = state.automatic
    ? `${labelOf(state.automatic)} (${usual ? "usual" : "found"})`
    : (usual ?? "Automatic");
  const others = labelled.filter(({ value, label }) => label !== open || value === state.value);
  return [{ value: "", label: open }, ...others];
}
