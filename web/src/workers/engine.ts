// Runs the engine, one job at a time. The page ends this worker to cancel one.

import init, { Engine } from "../../generated/engine.js";
import type { Bytes, FromWorker, Jobs, Message, ToWorker } from "../types.js";

const PROGRESS_INTERVAL = 100;
/** In bytes. `scripts/engine.js` allows 1 GB. */
const NEARLY_FULL = 960 << 20;

let engine: Engine;
let memory: WebAssembly.Memory | undefined;
let panic: Message | undefined;
let lastProgress = 0;
let queue = Promise.resolve();

function tell(news: FromWorker): void {
  postMessage(news);
}

// The engine calls these by their names.
Object.assign(globalThis, {
  listener: {
    progress(stage: string, pages: number) {
      if (pages === 0 || performance.now() - lastProgress > PROGRESS_INTERVAL) {
        lastProgress = performance.now();
        tell({ kind: "progress", stage, pages });
      }
    },
    panicked(message: string) {
      panic = JSON.parse(message);
    },
  },
});

const jobs: Jobs = {
  edit: (draft, changes) => JSON.parse(engine.edit(JSON.stringify(draft), JSON.stringify(changes))),
  read: (draft) => JSON.parse(engine.read(JSON.stringify(draft))),
  proofread: (project) => JSON.parse(engine.proofread(project)),
  print(project, extension, isWhole, seconds) {
    const printed = engine.print(project, extension, isWhole, seconds);
    const { name, bytes, cover, messages } = printed;
    printed.free();
    return { name, bytes: bytes as Bytes, cover: cover as Bytes, messages: JSON.parse(messages) };
  },
};

async function bytesOf(file: Blob): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer());
}

async function obey(order: ToWorker): Promise<void> {
  if (order.kind === "start") {
    memory = (await init({ module_or_path: order.module })).memory;
    engine = new Engine();
    for (const font of order.fonts) {
      engine.install_font(await bytesOf(font));
    }
  } else if (order.kind === "job") {
    tell({ kind: "done", result: Reflect.apply(jobs[order.job], jobs, order.values) });
  } else if (order.file) {
    engine.add_file(order.name, await bytesOf(order.file));
  } else {
    engine.remove_file(order.name);
  }
}

/** When Rust gets no more memory it stops with no panic, though some libraries panic first. */
function stop(cause: unknown): void {
  const isMemory = cause instanceof WebAssembly.RuntimeError || cause instanceof RangeError;
  const other: Message = { severity: "error", code: "stopped", text: String(cause), hint: null, place: null };
  const isFull = (memory?.buffer.byteLength ?? 0) > NEARLY_FULL;
  const message = panic ?? (isMemory ? undefined : other);
  tell({ kind: "stopped", message: isFull ? undefined : message });
  close();
}

addEventListener("message", (event: MessageEvent<ToWorker>) => {
  queue = queue.then(() => obey(event.data)).catch(stop);
});
