// The faults that the page finds itself.

import type { Message } from "./types.js";

export class Failure extends Error {
  readonly told: Message;

  constructor(told: Message) {
    super(told.text);
    this.told = told;
  }
}

export function fault(text: string, hint: string): Message {
  return { severity: "error", code: "page", text, hint, place: null };
}

export const TOO_LARGE = fault(
  "this is too large for a browser",
  "the dictprint command can print it, as in `dictprint --format book FILE -o book.pdf`",
);

export function explain(cause: unknown): Message {
  if (cause instanceof Failure) {
    return cause.told;
  }
  return fault(
    `a part of this page could not be loaded or run (${cause instanceof Error ? cause.message : cause})`,
    "check your connection and try again, or use a newer browser",
  );
}
