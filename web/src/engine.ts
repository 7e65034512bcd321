// The page's side of the engine's worker.

import { engineParts } from "./assets.js";
import { Failure, TOO_LARGE } from "./failure.js";
import type { FromWorker, Jobs, ToWorker } from "./types.js";

/** A job that is no longer wanted may finish in this many milliseconds, since a new worker costs about as much. */
const GRACE = 150;

export type Files = ReadonlyMap<string, Blob>;

export class Engine {
  #worker: Worker | undefined;
  /** The files that the worker has. */
  #sent = new Map<string, Blob>();
  #lastJob: Promise<unknown> = Promise.resolve();
  readonly #files: Files;
  readonly #onProgress: (stage: string, pages: number) => void;

  constructor(files: Files, onProgress: (stage: string, pages: number) => void) {
    this.#files = files;
    this.#onProgress = onProgress;
  }

  /** Does a job after those before it. It fails if `signal` is aborted first. */
  async ask<Job extends keyof Jobs>(
    signal: AbortSignal,
    job: Job,
    ...values: Parameters<Jobs[Job]>
  ): Promise<ReturnType<Jobs[Job]>> {
    const answer = this.#lastJob.then(() => this.#run(signal, { kind: "job", job, values }));
    this.#lastJob = answer.catch(() => {});
    const result = await answer;
    signal.throwIfAborted();
    return result as ReturnType<Jobs[Job]>;
  }

  stop(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#sent.clear();
  }

  async #run(signal: AbortSignal, order: ToWorker): Promise<unknown> {
    const { address, ...parts } = await engineParts();
    signal.throwIfAborted();
    if (!this.#worker) {
      this.#worker = new Worker(address, { type: "module" });
      this.#send({ kind: "start", ...parts });
    }
    this.#sendFiles();
    this.#send(order);
    return this.#answer(this.#worker, signal);
  }

  #send(order: ToWorker): void {
    this.#worker?.postMessage(order);
  }

  #sendFiles(): void {
    for (const name of new Set([...this.#sent.keys(), ...this.#files.keys()])) {
      if (this.#sent.get(name) !== this.#files.get(name)) {
        this.#send({ kind: "file", name, file: this.#files.get(name) });
      }
    }
    this.#sent = new Map(this.#files);
  }

  async #answer(worker: Worker, signal: AbortSignal): Promise<unknown> {
    const listening = new AbortController();
    const until = { signal: listening.signal };
    let timer: number | undefined;
    try {
      return await new Promise((resolve, reject) => {
        const hear = ({ data }: MessageEvent<FromWorker>) => {
          if (data.kind === "done") {
            resolve(data.result);
          } else if (data.kind === "stopped") {
            reject(new Failure(data.message ?? TOO_LARGE));
          } else if (!signal.aborted) {
            this.#onProgress(data.stage, data.pages);
          }
        };
        const giveUp = () => {
          timer = setTimeout(() => reject(signal.reason), GRACE);
        };
        worker.addEventListener("message", hear, until);
        worker.addEventListener("error", (event) => reject(new Error(event.message)), until);
        signal.addEventListener("abort", giveUp, until);
      });
    } catch (cause) {
      this.stop();
      throw cause;
    } finally {
      listening.abort();
      clearTimeout(timer);
    }
  }
}
