// Fetches the large parts of the page, each once.

import type { Parts } from "./types.js";
import { startUnpacker, unpacker } from "./unpack.js";

declare const FONTS: string[];
declare const SIZES: Record<string, number>;

const folder = new URL(".", import.meta.url).href;
const ENGINE = "engine.wasm.bin";
const PDF = "pdf.js.bin";
const PDF_WORKER = "pdf-worker.js.bin";
const received = new Map<string, number>();

/** How much of the large parts has arrived, from 0 to 1. */
export function arrived(): number {
  const sum = (size: (name: string) => number | undefined) =>
    [ENGINE, PDF, PDF_WORKER, ...FONTS].reduce((total, name) => total + (size(name) ?? 0), 0);
  return sum((name) => received.get(name)) / sum((name) => SIZES[name]);
}

/** What is fetched goes into the service worker's cache, so that it need not fetch it again. */
export async function load(name: string): Promise<Blob> {
  const isPacked = name.endsWith(".bin");
  if (isPacked) {
    await loadUnpacker();
  }
  const cache = await globalThis.caches?.open(folder).catch(() => undefined);
  const kept = await cache?.match(folder + name);
  const response = kept ?? (await fetch(folder + name));
  if (!response.ok || !response.body) {
    throw new Error(`${name} did not arrive`);
  }
  // Without room for it, the page still works while there is a network.
  const keeping = kept ? undefined : cache?.put(folder + name, response.clone()).catch(() => {});

  received.set(name, 0);
  const counter = new TransformStream({
    transform(chunk, stream) {
      received.set(name, (received.get(name) ?? 0) + chunk.length);
      stream.enqueue(chunk);
    },
  });
  const counted = response.body.pipeThrough(counter);
  const unpacked = isPacked ? counted.pipeThrough(unpacker()) : counted;
  const [blob] = await Promise.all([new Response(unpacked).blob(), keeping]);
  return blob;
}

/** A worker obeys the page's content security policy only if its address is a blob's. */
async function scriptAddress(name: string): Promise<string> {
  return URL.createObjectURL(new Blob([await load(name)], { type: "text/javascript" }));
}

/** Remembers what `work` gives, but tries again after a failure. */
function once<T>(work: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => {
    result ??= work().catch((cause) => {
      result = undefined;
      throw cause;
    });
    return result;
  };
}

const loadUnpacker = once(async (): Promise<void> => startUnpacker(await load("unpacker.wasm")));

export const engineParts = once(async (): Promise<Parts & { address: string }> => {
  const [module, fonts, address] = await Promise.all([
    load(ENGINE).then(async (blob) => WebAssembly.compile(await blob.arrayBuffer())),
    Promise.all(FONTS.map(load)),
    scriptAddress("engine-worker.js"),
  ]);
  return { module, fonts, address };
});

export const renderer = once(async () => {
  const [library, address] = await Promise.all([scriptAddress(PDF), scriptAddress(PDF_WORKER)]);
  const pdfjs: typeof import("pdfjs-dist") = await import(library);
  return { pdfjs, worker: pdfjs.PDFWorker.create({ port: new Worker(address, { type: "module" }) }) };
});

export async function loadEverything(): Promise<void> {
  await Promise.all([engineParts(), renderer()]);
  await navigator.serviceWorker?.register(new URL("../offline.js", folder));
}
