// What crosses between the page and the engine. `src/page/` in the library has the other half.

export interface Draft {
  project: string;
  files: string[];
}

export type Change =
  | { kind: "set"; control: string; value: string }
  | { kind: "role"; column: unknown; role: string }
  | { kind: "reset-columns" }
  | { kind: "text"; text: string }
  | { kind: "add"; names: string[] }
  | { kind: "start"; name: string }
  | { kind: "use"; name: string; purpose: string }
  | { kind: "remove"; name: string };

export interface Choice {
  value: string;
  label: string;
}

export interface ControlState {
  value: string;
  automatic: string | null;
  choices: Choice[];
}

export interface Column {
  title: string;
  key: unknown;
  role: string;
  choices: Choice[];
  reason: string;
  cells: string[];
}

export interface FileState {
  name: string;
  purpose: string;
}

export interface Message {
  severity: "error" | "warning" | "note";
  code: string;
  text: string;
  hint: string | null;
  place: string | null;
}

export interface Reading {
  draft: Draft;
  controls: Record<string, ControlState | undefined>;
  files: FileState[];
  entries: number;
  columns: Column[];
  hasChosenColumns: boolean;
  errors: Message[];
}

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Printed {
  name: string;
  bytes: Bytes;
  cover: Bytes;
  messages: Message[];
}

/** What the engine can be asked. */
export interface Jobs {
  edit(draft: Draft, changes: Change[]): Draft;
  read(draft: Draft): Reading;
  print(project: string, extension: string, isWhole: boolean, seconds: number): Printed;
  proofread(project: string): Message[];
}

export interface Parts {
  module: WebAssembly.Module;
  fonts: Blob[];
}

export type ToWorker =
  | ({ kind: "start" } & Parts)
  | { kind: "file"; name: string; file: Blob | undefined }
  | { kind: "job"; job: keyof Jobs; values: unknown[] };

export type FromWorker =
  | { kind: "progress"; stage: string; pages: number }
  | { kind: "done"; result: unknown }
  /** With no message, it ran out of memory. */
  | { kind: "stopped"; message: Message | undefined };
