// What the page and its worker say to each other.

export interface Attachment {
  name: string;
  bytes: Uint8Array;
}

/** A command of the program, with options such as `--lang=fr`. */
export interface Job {
  command: string;
  options: string[];
  inputs: (string | Attachment)[];
  /** The JSON data of a model. */
  data?: string;
  evidence?: { isModel: boolean; bytes: Uint8Array };
  /** After so long, a search gives what it has. */
  seconds?: number;
  /** The most bytes of output. */
  limit: number;
}

export interface Diagnostic {
  level: "error" | "warning" | "note";
  message: string;
  help: string | null;
  /** The file that it is about, unless it is the typed text. */
  origin: string | null;
  /** Counted from 1, in code points. */
  place: { line: number; column: number; length: number } | null;
  isTooLarge: boolean;
}

export interface Outcome {
  exitCode: number;
  text: string;
  /** Whether the output passed the job's limit, and is lost. */
  exceeded: boolean;
  diagnostics: Diagnostic[];
}

export interface Progress {
  phase: string;
  conflicts: number;
  /** What a search for the best model has so far. */
  cost?: string;
  bound?: string;
}

export type Task = { job: Job } | { decode: Uint8Array; most: number };

export type Message =
  | { progress: Progress }
  | { result: Outcome | string | undefined; memoryBytes: number }
  /** The message of a panic. Without one, memory has run out. */
  | { failure: string | null };
