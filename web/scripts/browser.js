import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** Starts the Chromium that CHROMIUM names, or the one on the path, or else Chrome. */
export function launch() {
  const folders = process.env.PATH.split(delimiter);
  const found = folders.flatMap((folder) =>
    ["chromium", "chromium-browser"].map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? found.find(existsSync);
  return chromium.launch(executablePath ? { executablePath } : { channel: "chrome" });
}
