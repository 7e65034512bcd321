// Draws the PDF. Only the pages in and near the window have a canvas, so a book may be of any length.

import type { PDFDocumentProxy, PDFPageProxy } from "pdfjs-dist";
import { renderer } from "./assets.js";
import { byId, find, make, onClick } from "./dom.js";
import type { Bytes } from "./types.js";

/** In pixels, as in `.sheets` of the style sheet. */
const GAP = 16;
/** Two pages stand side by side if each gets this many pixels. */
const NARROWEST_PAGE = 400;
const ZOOMS = [0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4];
/** Phones refuse a larger canvas. */
const MOST_PIXELS = 16e6;

/** A title, its back, and the first page of entries. */
const OPENING_PAGES = 3;
/** Pieces of text on a title page. */
const MOST_IN_TITLE = 7;

interface Book {
  pdf: PDFDocumentProxy;
  /** A page's height over its width. */
  shape: number;
}

export class Viewer {
  readonly #frame = byId("pages");
  readonly #sheets = make("div", { className: "sheets" });
  readonly #number = find("page-number", HTMLInputElement);
  /** The sheets that are drawn or being drawn, by their index. */
  readonly #drawn = new Map<number, { stop: AbortController; done: Promise<void> }>();
  #book: Book | undefined;
  #zoom = ZOOMS.indexOf(1);
  #across = 1;
  #width = 0;
  #rowHeight = 1;

  constructor() {
    this.#frame.append(this.#sheets);
    this.#frame.addEventListener("scroll", () => this.#drawVisible());
    new ResizeObserver(() => this.#layOut()).observe(this.#frame);
    this.#number.addEventListener("change", () =>
      this.#turnTo(Math.floor((this.#number.valueAsNumber - 1) / this.#across)),
    );
    onClick("#previous", () => this.#turnTo(Math.ceil(this.#row() - 0.01) - 1));
    onClick("#next", () => this.#turnTo(Math.floor(this.#row() + 0.01) + 1));
    onClick("#zoom-in", () => this.#zoomBy(1));
    onClick("#zoom-out", () => this.#zoomBy(-1));
  }

  /** Keeps the place, and each old picture until the new one is ready. Gives the number of pages once they show. */
  async show(bytes: Bytes, signal: AbortSignal): Promise<number> {
    const { pdfjs, worker } = await renderer();
    const pdf = await pdfjs.getDocument({ data: bytes.slice(), worker, useWasm: false, verbosity: 0 })
      .promise;
    const [first, preferences] = await Promise.all([pdf.getPage(1), pdf.getViewerPreferences()]);
    const opening = this.#book ? undefined : await firstFullPage(pdf);
    if (signal.aborted) {
      void pdf.loadingTask.destroy();
      throw signal.reason;
    }
    const { width, height } = first.getViewport({ scale: 1 });
    this.#replace({ pdf, shape: height / width });
    this.#sheets.dir = preferences?.get("Direction") === "R2L" ? "rtl" : "ltr";
    this.#layOut(opening);
    await Promise.all(this.#inWindow(0).map((index) => this.#drawn.get(index)?.done));
    signal.throwIfAborted();
    return pdf.numPages;
  }

  clear(): void {
    this.#replace(undefined);
  }

  /** Dims pages that no longer show the user's choices. */
  markStale(): void {
    this.#frame.classList.add("stale");
  }

  #replace(book: Book | undefined): void {
    this.#stopDrawing();
    void this.#book?.pdf.loadingTask.destroy();
    this.#book = book;
    const pages = book?.pdf.numPages ?? 0;
    for (let number = this.#sheets.childElementCount; number < pages; number++) {
      this.#sheets.append(make("div", { className: "sheet" }));
    }
    for (const sheet of [...this.#sheets.children].slice(pages)) {
      sheet.remove();
    }
    this.#frame.classList.remove("stale");
    this.#number.max = String(pages);
    byId("page-count").textContent = `of ${pages}`;
    byId("leafing").hidden = !book;
  }

  #stopDrawing(): void {
    for (const { stop } of this.#drawn.values()) {
      stop.abort();
    }
    this.#drawn.clear();
  }

  /** The row of pages at the top of the window, with its fraction. */
  #row(): number {
    return this.#frame.scrollTop / this.#rowHeight;
  }

  #turnTo(row: number): void {
    this.#frame.scrollTop = row * this.#rowHeight;
  }

  #zoomBy(steps: number): void {
    this.#zoom = Math.min(Math.max(this.#zoom + steps, 0), ZOOMS.length - 1);
    this.#layOut();
    this.#frame.scrollLeft = (this.#frame.scrollWidth - this.#frame.clientWidth) / 2;
  }

  /** Turns to the page with the index `opening`, or else keeps the place. */
  #layOut(opening?: number): void {
    if (!this.#book) {
      return;
    }
    const place = this.#row() * this.#across;
    const room = this.#frame.clientWidth - GAP;
    const { pdf, shape } = this.#book;
    const fitsTwo = pdf.numPages > 1 && shape > 1 && room >= 2 * (NARROWEST_PAGE + GAP);
    const fitted = Math.floor(room / (fitsTwo ? 2 : 1)) - GAP;
    const width = Math.max(Math.floor(fitted * (ZOOMS[this.#zoom] ?? 1)), GAP);
    const height = Math.round(width * shape);
    if (width !== this.#width) {
      this.#stopDrawing();
    }
    this.#width = width;
    this.#rowHeight = height + GAP;
    this.#across = Math.min(Math.max(Math.floor(room / (width + GAP)), 1), pdf.numPages);
    this.#sheets.style.gridTemplateColumns = `repeat(${this.#across}, ${width}px)`;
    this.#sheets.style.gridAutoRows = `${height}px`;
    this.#turnTo(opening === undefined ? place / this.#across : Math.floor(opening / this.#across));
    this.#drawVisible();
  }

  /** The indexes of the sheets in the window, and in `margin` rows on each side of it. */
  #inWindow(margin: number): number[] {
    const firstRow = Math.max(Math.floor(this.#row()) - margin, 0);
    const endRow = Math.ceil(this.#row() + this.#frame.clientHeight / this.#rowHeight) + margin;
    const start = firstRow * this.#across;
    const end = Math.min(endRow * this.#across, this.#sheets.childElementCount);
    return Array.from({ length: Math.max(end - start, 0) }, (_, at) => start + at);
  }

  #drawVisible(): void {
    const book = this.#book;
    if (!book) {
      return;
    }
    if (document.activeElement !== this.#number) {
      this.#number.valueAsNumber = Math.min(Math.round(this.#row()) * this.#across + 1, book.pdf.numPages);
    }
    const [visible, near] = [this.#inWindow(0), this.#inWindow(1)];
    for (const [index, { stop }] of this.#drawn) {
      if (!near.includes(index)) {
        stop.abort();
        this.#drawn.delete(index);
      }
    }
    for (const sheet of this.#sheets.querySelectorAll<HTMLElement>("[data-index]")) {
      if (!near.includes(Number(sheet.dataset.index))) {
        sheet.replaceChildren();
        delete sheet.dataset.index;
      }
    }
    const start = (index: number, after: Promise<unknown>) => {
      const stop = new AbortController();
      const drawing = this.#drawn.get(index) ?? {
        stop,
        done: after.then(() => this.#draw(book, index, stop.signal)),
      };
      this.#drawn.set(index, drawing);
      return drawing.done;
    };
    const shown = Promise.all(visible.map((index) => start(index, Promise.resolve())));
    for (const index of near) {
      void start(index, shown);
    }
  }

  async #draw({ pdf }: Book, index: number, signal: AbortSignal): Promise<void> {
    const sheet = this.#sheets.children[index] as HTMLElement;
    try {
      signal.throwIfAborted();
      const page = await pdf.getPage(index + 1);
      const [canvas, text] = await Promise.all([pictureOf(page, this.#width, signal), textOf(page)]);
      signal.throwIfAborted();
      sheet.replaceChildren(canvas, text);
      page.cleanup();
    } catch (cause) {
      if (signal.aborted) {
        return;
      }
      sheet.replaceChildren(`This page could not be drawn: ${cause}`);
    }
    sheet.dataset.index = String(index);
  }
}

/** The index of the first page that is more than a title or a blank. */
async function firstFullPage(pdf: PDFDocumentProxy): Promise<number> {
  for (let index = 0; index < Math.min(pdf.numPages, OPENING_PAGES); index++) {
    const { items } = await (await pdf.getPage(index + 1)).getTextContent();
    if (items.filter((item) => "str" in item && item.str.trim()).length > MOST_IN_TITLE) {
      return index;
    }
  }
  return 0;
}

async function pictureOf(page: PDFPageProxy, width: number, signal: AbortSignal): Promise<HTMLElement> {
  signal.throwIfAborted();
  const natural = page.getViewport({ scale: 1 });
  // Small type is easier to read if it is drawn too finely and then shrunk.
  const wanted = (width * Math.max(devicePixelRatio, 2)) / natural.width;
  const viewport = page.getViewport({
    scale: Math.min(wanted, Math.sqrt(MOST_PIXELS / (natural.width * natural.height))),
  });
  const canvas = make("canvas", { width: viewport.width, height: viewport.height });
  canvas.setAttribute("aria-hidden", "true");
  const task = page.render({ canvas, viewport });
  signal.addEventListener("abort", () => task.cancel());
  await task.promise;
  return canvas;
}

/** For a screen reader. */
async function textOf(page: PDFPageProxy): Promise<HTMLElement> {
  const { items } = await page.getTextContent();
  const pieces = items.map((item) => ("str" in item ? item.str + (item.hasEOL ? "\n" : "") : ""));
  return make("p", { className: "unseen" }, `Page ${page.pageNumber}.\n${pieces.join("")}`);
}
