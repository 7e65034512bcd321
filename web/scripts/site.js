// Puts the page together in `dist/`. All but two files lie in a folder that is named for their contents,
// so that a visitor never gets parts of two versions.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";
import { buildSync } from "esbuild";
import { licences } from "./licences.js";
import { charisFaces, dist, packages, root, web } from "./paths.js";

const params = {
  [constants.BROTLI_PARAM_QUALITY]: process.argv.includes("--quick") ? 1 : constants.BROTLI_MAX_QUALITY,
  [constants.BROTLI_PARAM_LGWIN]: constants.BROTLI_MAX_WINDOW_BITS,
};

function bundle(entry, options = {}) {
  const settings = { bundle: true, minify: true, format: "esm", target: "es2022", write: false, ...options };
  return buildSync({ entryPoints: [join(web, entry)], ...settings }).outputFiles[0].contents;
}

/** The page unpacks these itself, since not every web server compresses what it sends. */
const packed = (path) => brotliCompressSync(readFileSync(path), { params });

console.log("Packing the page...");
const pdfjs = join(packages, "pdfjs-dist/legacy/build");
const assets = new Map([
  ["page.css", bundle("src/page.css")],
  ["icon.svg", readFileSync(join(web, "src/icon.svg"))],
  ["unpacker.wasm", readFileSync(join(packages, "brotli-dec-wasm/pkg/brotli_dec_wasm_bg.wasm"))],
  ["engine-worker.js", bundle("src/workers/engine.ts")],
  ["engine.wasm.bin", packed(join(web, "generated/engine_bg.wasm"))],
  ["pdf.js.bin", packed(join(pdfjs, "pdf.min.mjs"))],
  ["pdf-worker.js.bin", packed(join(pdfjs, "pdf.worker.min.mjs"))],
  ["seashore.json", readFileSync(join(root, "examples/seashore.json"))],
  ["licences.txt", licences()],
]);
const fonts = charisFaces.map((path) => `${basename(path)}.bin`);
for (const [at, path] of charisFaces.entries()) {
  assets.set(fonts[at], packed(path));
}
const sizes = Object.fromEntries([...assets].map(([name, bytes]) => [name, Buffer.byteLength(bytes)]));
assets.set(
  "page.js",
  bundle("src/main.ts", { define: { FONTS: JSON.stringify(fonts), SIZES: JSON.stringify(sizes) } }),
);

const html = readFileSync(join(web, "index.html"), "utf8");
const hash = createHash("sha256").update(html);
for (const bytes of assets.values()) {
  hash.update(bytes);
}
const version = hash.digest("hex").slice(0, 12);

rmSync(dist, { recursive: true, force: true });
mkdirSync(join(dist, version), { recursive: true });
for (const [name, bytes] of assets) {
  writeFileSync(join(dist, version, name), bytes);
}
writeFileSync(join(dist, "index.html"), html.replaceAll("VERSION/", `${version}/`));
const define = { VERSION: JSON.stringify(version), ASSETS: JSON.stringify([...assets.keys()]) };
writeFileSync(join(dist, "offline.js"), bundle("src/workers/offline.ts", { format: "iife", define }));
