// Gets the compiled module, and then runs one task at a time on it.

import { decode, initSync, Job as NativeJob } from "../../generated/verdict.js";
import type { Job, Message, Outcome, Progress, Task } from "./protocol";

const PROGRESS_MILLISECONDS = 200;

let memory: WebAssembly.Memory | undefined;
let progress: Progress = { phase: "", conflicts: 0 };
let lastReport = 0;
let panic: string | null = null;

const send = (message: Message): void => postMessage(message);

Object.assign(globalThis, {
  verdictHost: {
    begin(phase: string): void {
      send({ progress: (progress = { ...progress, phase }) });
    },
    conflicts(conflicts: number): void {
      if (performance.now() - lastReport < PROGRESS_MILLISECONDS) return;
      lastReport = performance.now();
      send({ progress: (progress = { ...progress, conflicts }) });
    },
    improved(cost?: string, bound?: string): void {
      send({ progress: (progress = { ...progress, cost, bound }) });
    },
    now: (): number => performance.now(),
    panicked(message: string): void {
      panic = message;
    },
  },
});

function run({ command, options, inputs, data, evidence, seconds, limit }: Job): Outcome {
  const job = new NativeJob(command, options);
  for (const input of inputs) {
    if (typeof input === "string") job.text(input);
    else job.file(input.name, input.bytes);
  }
  if (data !== undefined) job.data(data);
  if (seconds) job.seconds(seconds);
  if (evidence) job.evidence(evidence.isModel, evidence.bytes);
  return JSON.parse(job.run(limit)) as Outcome;
}

onmessage = ({ data: { module, task } }: MessageEvent<{ module: WebAssembly.Module; task: Task }>) => {
  try {
    memory ??= initSync({ module }).memory;
    progress = { phase: "", conflicts: 0 };
    const result = "job" in task ? run(task.job) : decode(task.decode, task.most);
    send({ result, memoryBytes: memory.buffer.byteLength });
  } catch (error) {
    const isMemory = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    send({ failure: panic ?? (isMemory ? null : String(error)) });
  }
};
