// The licences of all that the page carries.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { charis, packages, root } from "./paths.js";

const cargo = (...words) =>
  execFileSync("cargo", words, { cwd: root, encoding: "utf8", maxBuffer: 64 << 20 });

function licenceFiles(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true });
  const licences = files.filter((file) => file.isFile() && /^(licen[cs]e|copying|notice)/i.test(file.name));
  return licences.map((file) => join(file.parentPath, file.name));
}

/** The crates in the engine, each with its licence files. */
function crates() {
  const target = "wasm32-unknown-unknown";
  const features = ["--locked", "--no-default-features", "--features", "page"];
  const tree = cargo(
    "tree",
    ...features,
    "--target",
    target,
    "--edges",
    "normal,no-proc-macro",
    "--prefix",
    "none",
  );
  const used = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const all = JSON.parse(
    cargo("metadata", ...features, "--filter-platform", target, "--format-version", "1"),
  );
  return all.packages
    .filter((crate) => crate.source && used.has(`${crate.name} v${crate.version}`))
    .map((crate) => [`${crate.name} (${crate.license})`, licenceFiles(dirname(crate.manifest_path))]);
}

export function licences() {
  const parts = [
    ["dictprint", [join(root, "LICENSE"), join(root, "LICENSE-UNICODE")]],
    ["Charis SIL", [join(charis, "LICENSE_FONT")]],
    ["pdf.js", [join(packages, "pdfjs-dist/LICENSE")]],
    ["brotli-dec-wasm", [join(packages, "brotli-dec-wasm/LICENSE-Apache.txt")]],
    ...crates(),
  ];
  // Many have the same text, which is given once.
  const namesByText = new Map();
  for (const [name, files] of parts) {
    const texts = files.map((file) => readFileSync(file, "utf8").trim());
    for (const text of texts.length > 0 ? texts : ["These have no licence file of their own."]) {
      namesByText.set(text, [...(namesByText.get(text) ?? []), name]);
    }
  }
  const rule = "=".repeat(79);
  const sections = [...namesByText].map(
    ([text, names]) => `${rule}\n${names.join("\n")}\n${rule}\n\n${text}\n`,
  );
  // The mark tells a browser the encoding.
  return `\uFEFF${sections.join("\n")}`;
}
