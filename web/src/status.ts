// The line above the book, which says what is going on.

import { arrived } from "./assets.js";
import { byId, find } from "./dom.js";
import { markBusy } from "./storage.js";

const ARRIVAL_INTERVAL = 200;

const progress = find("progress", HTMLProgressElement);
let timer: number | undefined;

/** A screen reader hears only `text`, and not each step. */
function show(text: string, button?: "cancel" | "resume"): void {
  const hadFocus = ["cancel", "resume"].includes(document.activeElement?.id ?? "");
  clearInterval(timer);
  markBusy(button === "cancel");
  byId("status").textContent = text;
  byId("stage").textContent = "";
  byId("cancel").hidden = button !== "cancel";
  byId("resume").hidden = button !== "resume";
  progress.hidden = button !== "cancel";
  progress.removeAttribute("value");
  if (hadFocus) {
    byId(button ?? "book").focus();
  }
}

export function showBusy(text: string): void {
  show(text, "cancel");
  timer = setInterval(() => {
    if (arrived() < 1) {
      progress.value = arrived();
      byId("stage").textContent = "fetching the program";
    } else if (progress.hasAttribute("value")) {
      progress.removeAttribute("value");
      byId("stage").textContent = "";
    }
  }, ARRIVAL_INTERVAL);
}

export function showStage(stage: string, pages: number): void {
  if (!progress.hidden) {
    byId("stage").textContent = pages > 0 ? `page ${pages}` : (stage.split(" ")[0] ?? "");
  }
}

export function showDone(text: string): void {
  show(text);
}

export function showStopped(text: string): void {
  show(text, "resume");
}
