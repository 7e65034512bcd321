// Compiles the library to WebAssembly, and writes it with its bindings into `generated/`.
// With --quick it is not optimised, which saves minutes and is enough for the tests.

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { root, web } from "./paths.js";

const TARGET = "wasm32-unknown-unknown";
const STACK = 8 << 20;
// Past this the engine stops and the page says why. With more, the browser might end the tab first.
const MOST_MEMORY = 1 << 30;

const isQuick = process.argv.includes("--quick");
const targetFolder = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");

function run(program, ...words) {
  execFileSync(program, words, { cwd: root, stdio: "inherit" });
}

const libraries = execFileSync("rustc", ["--print", "target-libdir", "--target", TARGET], {
  encoding: "utf8",
});
if (!existsSync(libraries.trim())) {
  run("rustup", "target", "add", TARGET);
}

const profile = isQuick
  ? ["--config", "profile.dev.debug=false"]
  : ["--release", "--config", "profile.release.lto=true", "--config", "profile.release.codegen-units=1"];
run(
  "cargo",
  ...["rustc", "--locked", "--lib", "--crate-type", "cdylib", "--no-default-features", "--features", "page"],
  ...["--target", TARGET, "--target-dir", join(targetFolder, "page"), ...profile],
  ...["--", "-C", `link-arg=-zstack-size=${STACK}`, "-C", `link-arg=--max-memory=${MOST_MEMORY}`],
);

const library = join(targetFolder, "page", TARGET, isQuick ? "debug" : "release", "dictprint.wasm");
run(
  "cargo",
  ...["run", "--locked", "--manifest-path", join(web, "bindgen/Cargo.toml"), "--example", "bindgen"],
  ...["--target-dir", join(targetFolder, "bindgen"), "--", library, join(web, "generated")],
);
