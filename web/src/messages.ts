// Shows errors, warnings and findings.

import { byId, count, make } from "./dom.js";
import { TOO_LARGE } from "./failure.js";
import type { Message } from "./types.js";

const FINDINGS_AT_ONCE = 20;

/** The engine puts the user's own words in backticks. They may run in another direction than the sentence. */
function sentence(text: string): (Node | string)[] {
  const pieces = (/[.?]$/.test(text) ? text : `${text}.`).split(/`([^`]*)`/);
  return pieces.map((piece, at) => (at % 2 === 0 ? piece : make("bdi", {}, piece)));
}

function capitalised(text: string): string {
  return text.startsWith("dictprint") ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

export function messageView(message: Message): HTMLElement {
  return plainView({ ...message, text: capitalised(message.text) });
}

/** A finding begins with its headword, which must keep its case. */
function plainView({ text, hint, place }: Message): HTMLElement {
  const view = make("div", { className: "message" }, make("p", {}, ...sentence(text)));
  if (hint) {
    view.append(make("p", { className: "quiet" }, ...sentence(capitalised(hint))));
  }
  if (place) {
    view.append(make("p", { className: "quiet place" }, place));
  }
  return view;
}

function items(messages: Message[], view: (message: Message) => HTMLElement): HTMLElement[] {
  return messages.map((message) => make("li", { className: message.severity }, view(message)));
}

export function missingLetters(messages: Message[]): Message | undefined {
  return messages.find((message) => message.code === "missing-characters");
}

export function showErrors(messages: Message[]): void {
  const errors = messages
    .filter((message) => message.severity === "error")
    .map((error) => (error.code === "too-large" ? { ...TOO_LARGE, place: error.place } : error));
  byId("welcome-alerts").replaceChildren();
  byId(byId("work").hidden ? "welcome-alerts" : "alerts").replaceChildren(
    ...errors.map((error) => make("div", { className: "banner" }, messageView(error))),
  );
}

/** What a printout has said. */
export function showWarnings(messages: Message[]): void {
  const missing = missingLetters(messages);
  byId("font-alert").hidden = !missing;
  byId("font-message").replaceChildren(...(missing?.severity === "warning" ? [messageView(missing)] : []));
  const others = messages.filter((message) => message.severity !== "error" && message !== missing);
  byId("warnings").replaceChildren(...items(others, messageView));
  byId("findings").replaceChildren();
  byId("more-findings").hidden = true;
  byId("proof-state").textContent = "";
  byId("to-proof").hidden = true;
}

export function showFindings(findings: Message[]): void {
  const total = findings.length + byId("warnings").querySelectorAll(".warning").length;
  const summary = `${count(total, "thing", "things")} to check`;
  byId("proof-state").textContent = total === 0 ? "No faults were found." : `${summary}.`;
  byId("to-proof").textContent = summary;
  byId("to-proof").hidden = total === 0;

  const [list, more] = [byId("findings"), byId("more-findings")];
  const extend = (number: number) => {
    list.append(...items(findings.slice(list.children.length, list.children.length + number), plainView));
    const left = findings.length - list.children.length;
    more.textContent = `Show more (${left.toLocaleString("en")} left)`;
    more.hidden = left === 0;
  };
  more.onclick = () => extend(10 * FINDINGS_AT_ONCE);
  list.replaceChildren();
  extend(FINDINGS_AT_ONCE);
}
