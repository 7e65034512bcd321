// Keeps the work in the browser, so that it survives a reload.

import type { Draft } from "./types.js";

export interface Saved {
  draft: Draft;
  files: Map<string, Blob>;
}

const STORE = "work";

let database: Promise<IDBDatabase> | undefined;

function open(): Promise<IDBDatabase> {
  database ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("dictprint");
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  return database;
}

async function transact<T>(mode: IDBTransactionMode, act: (store: IDBObjectStore) => T): Promise<T> {
  const transaction = (await open()).transaction(STORE, mode);
  const result = act(transaction.objectStore(STORE));
  await new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  return result;
}

/** Names the set of files that this tab has stored. Another tab may have replaced it since. */
let stored = { mark: "", files: new Map<string, Blob>() };

export async function restore(): Promise<Saved | undefined> {
  const [draft, files] = await transact("readonly", (store) => [store.get("draft"), store.get("files")]);
  if (!draft?.result || !files?.result) {
    return undefined;
  }
  // Copies, since the stored files vanish when another tab replaces them.
  const copies = new Map<string, Blob>();
  for (const [name, file] of files.result as Saved["files"]) {
    copies.set(name, new Blob([await file.arrayBuffer()]));
  }
  return { draft: draft.result, files: copies };
}

/** The files may be large, so they are written only when they have changed. */
export async function save({ draft, files }: Saved): Promise<void> {
  const isSame =
    files.size === stored.files.size && [...files].every(([name, file]) => stored.files.get(name) === file);
  if (!isSame) {
    stored = { mark: String(Math.random()), files: new Map(files) };
  }
  const wanted = stored;
  await transact("readwrite", (store) => {
    store.put(draft, "draft");
    const mark = store.get("mark");
    mark.onsuccess = () => {
      if (mark.result !== wanted.mark) {
        store.put(wanted.files, "files");
        store.put(wanted.mark, "mark");
      }
    };
  });
}

export async function forget(): Promise<void> {
  await transact("readwrite", (store) => store.clear());
}

const BUSY = "dictprint-busy";

/** A browser that is short of memory ends the tab with no warning. This mark then stays behind. */
export function markBusy(isBusy: boolean): void {
  try {
    sessionStorage.setItem(BUSY, isBusy ? "yes" : "");
  } catch {
    // A browser that keeps nothing has no work to resume either.
  }
}

export function wasCutShort(): boolean {
  return Boolean(sessionStorage.getItem(BUSY));
}

addEventListener("pagehide", () => markBusy(false));
