// Runs commands away from the page's thread. A command cannot be interrupted, so to stop one is to end its worker.
// The module is compiled once, which makes the next worker quick to start.

import moduleUrl from "../../generated/verdict_bg.wasm?url";
import type { Job, Message, Outcome, Progress, Task } from "./protocol";
import CommandWorker from "./worker?worker&inline";

/** A stale task may take this long to end by itself, which is cheaper than a new worker. */
const GRACE_MILLISECONDS = 30;
/** A module never gives memory back, so a worker that has taken this much is replaced. */
const IDLE_BYTES = 1 << 27;

const compiled = fetch(moduleUrl).then(async (response) => WebAssembly.compile(await response.arrayBuffer()));

export class Stopped extends Error {}
export class OutOfMemory extends Error {}

export class Runner {
  onProgress: (progress: Progress) => void = () => undefined;
  #worker: Worker | undefined;
  /** Settles when the worker is free for another task. */
  #free: Promise<unknown> = Promise.resolve();

  run(job: Job, signal: AbortSignal): Promise<Outcome> {
    return this.#queue({ job }, signal) as Promise<Outcome>;
  }

  /** The text of a file, unless it is DIMACS or has more characters than this. */
  decode(bytes: Uint8Array, most: number, signal: AbortSignal): Promise<string | undefined> {
    return this.#queue({ decode: bytes, most }, signal) as Promise<string | undefined>;
  }

  async #queue(task: Task, signal: AbortSignal): Promise<unknown> {
    const turn = this.#free.then(async () => this.#perform(await compiled, task, signal));
    this.#free = turn.catch(() => undefined);
    // Whatever a stale task ends in, nobody is waiting for it.
    return turn.finally(() => {
      if (signal.aborted) throw new Stopped();
    });
  }

  #perform(module: WebAssembly.Module, task: Task, signal: AbortSignal): Promise<unknown> {
    if (signal.aborted) return Promise.reject(new Stopped());
    const worker = (this.#worker ??= new CommandWorker());
    return new Promise((resolve, reject) => {
      let timer: number | undefined;
      const end = (isSpent: boolean): void => {
        window.clearTimeout(timer);
        signal.removeEventListener("abort", abort);
        worker.onmessage = worker.onerror = null;
        if (!isSpent) return;
        worker.terminate();
        this.#worker = undefined;
      };
      const fail = (error: Error): void => {
        end(true);
        reject(error);
      };
      const abort = (): void => {
        timer = window.setTimeout(fail, GRACE_MILLISECONDS, new Stopped());
      };
      signal.addEventListener("abort", abort);
      worker.onerror = (event) => fail(new Error(event.message));
      worker.onmessage = ({ data }: MessageEvent<Message>) => {
        if ("progress" in data) this.onProgress(data.progress);
        else if ("failure" in data) fail(data.failure === null ? new OutOfMemory() : new Error(data.failure));
        else {
          end(data.memoryBytes > IDLE_BYTES);
          resolve(data.result);
        }
      };
      worker.postMessage({ module, task });
    });
  }
}
